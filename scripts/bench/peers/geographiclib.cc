// GeographicLib's harmonic sum at a list of points, for geographiclib_peer.py.
#include <GeographicLib/SphericalHarmonic.hpp>
#include <vector>

static std::vector<double> cosines, sines;
static GeographicLib::SphericalHarmonic series;

extern "C" const char *version() { return GEOGRAPHICLIB_VERSION_STRING; }

extern "C" void prepare(int lmax, const double *pairs, double radius) {
  cosines.clear();
  sines.clear();
  for (int index = 0; index < (lmax + 1) * (lmax + 2) / 2; index++) {
    cosines.push_back(pairs[2 * index]);
    if (index > lmax) sines.push_back(pairs[2 * index + 1]);
  }
  series = GeographicLib::SphericalHarmonic(cosines, sines, lmax, radius);
}

// `points` and a gradient are stored as all x, all y, all z.
extern "C" void evaluate(int count, const double *points, bool is_gradient, double *out) {
  for (int i = 0; i < count; i++) {
    const double x = points[i], y = points[count + i], z = points[2 * count + i];
    if (is_gradient)
      series(x, y, z, out[i], out[count + i], out[2 * count + i]);
    else
      out[i] = series(x, y, z);
  }
}
