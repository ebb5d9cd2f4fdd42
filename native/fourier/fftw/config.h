// What FFTW's configure script would find: a C11 library, double precision, generic 128-bit vectors, and no clock.
#define PACKAGE "fftw"
#define PACKAGE_VERSION "3.3.10"
#define VERSION PACKAGE_VERSION
#define FFTW_CC "emcc"

#define HAVE_GENERIC_SIMD128 1
#define WITH_OUR_MALLOC 1
#define DISABLE_FORTRAN 1

#define HAVE_ABORT 1
#define HAVE_ALLOCA 1
#define HAVE_ALLOCA_H 1
#define HAVE_INTTYPES_H 1
#define HAVE_ISNAN 1
#define HAVE_MEMMOVE 1
#define HAVE_STDINT_H 1
#define HAVE_STRING_H 1
#define HAVE_SYS_TYPES_H 1
#define HAVE_UINTPTR_T 1
#define SIZEOF_UNSIGNED_INT 4
