#include "complex_number.h"

// The leading 26 bits (Veltkamp's split): products of such parts are exact.
static double leading_part(double value) {
  const double scaled = value * (0x1p27 + 1);
  return scaled - (scaled - value);
}

Complex phase_factor(double multiple, double degrees) {
  if (fabs(degrees) > 360) degrees = fmod(degrees, 720);  // whole turns for whole and half multiples alike
  const double product = multiple * degrees;
  const double m_high = leading_part(multiple), m_low = multiple - m_high;
  const double d_high = leading_part(degrees), d_low = degrees - d_high;
  const double rounding = ((m_high * d_high - product) + m_high * d_low + m_low * d_high) + m_low * d_low;
  const double quadrants = rint(product / 90);
  const double angle = ((product - 90 * quadrants) + rounding) * (3.14159265358979323846 / 180);
  const double cosine = cos(angle), sine = sin(angle);
  switch ((int64_t)quadrants & 3) {
    case 0:
      return (Complex){cosine, sine};
    case 1:
      return (Complex){-sine, cosine};
    case 2:
      return (Complex){-cosine, -sine};
    default:
      return (Complex){sine, -cosine};
  }
}

void fill_phases(Complex *phases, int count, double degrees) {
  const int run = (int)sqrt(count) + 1;
  for (int start = 0; start < count; start += run) {
    const Complex head = phase_factor(start, degrees);
    for (int k = 0; k < run && start + k < count; k++) {
      phases[start + k] = start == 0 ? phase_factor(k, degrees) : complex_product(head, phases[k]);
    }
  }
}
