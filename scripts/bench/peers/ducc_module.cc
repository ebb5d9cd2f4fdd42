// ducc0's own Python bindings of `sht` (scalar, spin, HEALPix rings, rotation, scattered points) without its other
// modules, which take most of the time of a full build.
#include "ducc0/../../python/module_adders.h"
#include "ducc0/bindings/pybind_utils.h"
#include "ducc0/infra/simd.h"

PYBIND11_MODULE(MODULE_NAME, module) {
  ducc0::add_sht(module);
  module.attr("__version__") = VERSION;
  module.attr("compiler") = "g++ " __VERSION__;
  module.attr("vector_bits") = 64 * ducc0::native_simd<double>::size();
}
