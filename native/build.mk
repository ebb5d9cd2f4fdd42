# Builds FFTW and the kernels in one variant. The top Makefile calls it as: make -f native/build.mk VARIANT=…
#   simd       WebAssembly with SIMD128
#   relaxed    the same with fused multiply-add
#   sanitized  a native test program under ASan and UBSan
OUT := build/$(VARIANT)
FFTW := build/fftw-3.3.10

# Debian's emcc finds its JavaScript modules only this way.
export NODE_PATH := $(NODE_PATH):/usr/share/nodejs

# No implicit fusing: the results must not depend on the compiler.
FLAGS := -std=c11 -ffp-contract=off -fno-math-errno -ffile-prefix-map=$(CURDIR)/= -MMD -MP
WARNINGS := -Wall -Wextra -Werror -Wshadow
WASM_FLAGS := -O3 -msimd128 -mbulk-memory -mnontrapping-fptoint

ifeq ($(VARIANT),sanitized)
COMPILE := $(CC) -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all
COMPILE_FFTW := $(CC) -O1 -g -fsanitize=address
else ifeq ($(VARIANT),simd)
COMPILE := emcc $(WASM_FLAGS)
else
# Debian's emcc predates relaxed SIMD, so there a newer clang compiles against its headers. Like emcc it
# must do without strength reduction, whose negative offsets WebAssembly's loads cannot hold.
HAS_RELAXED := $(shell echo | emcc -mrelaxed-simd -dM -E -x c - 2>/dev/null | awk '$$2 == "__clang_major__" && $$3 >= 16')
CLANG = clang-19 --target=wasm32-unknown-emscripten --sysroot=$(shell em-config CACHE)/sysroot -mllvm -disable-lsr
COMPILE := $(if $(HAS_RELAXED),emcc,$(CLANG)) $(WASM_FLAGS) -mrelaxed-simd
endif
COMPILE_FFTW ?= $(COMPILE)

CODELETS := $(shell sed -n 's/^CODELET(\(.*\))/\1/p' native/fourier/fftw/codelets.def)
FFTW_SOURCES := \
  $(filter-out %/assert.c %/timer.c,$(wildcard $(FFTW)/kernel/*.c)) \
  $(addprefix $(FFTW)/dft/,ct.c dftw-direct.c direct.c kdft.c kdft-dit.c plan.c problem.c solve.c vrank-geq1.c zero.c) \
  $(addprefix $(FFTW)/api/,apiplan.c execute-dft.c forget-wisdom.c mapflags.c mktensor-rowmajor.c \
    plan-dft.c plan-dft-1d.c plan-many-dft.c the-planner.c) \
  $(FFTW)/simd-support/taint.c \
  $(patsubst %,$(FFTW)/dft/simd/generic-simd128/%.c,genus $(CODELETS))
FFTW_OBJECTS := $(FFTW_SOURCES:$(FFTW)/%.c=$(OUT)/fftw/%.o)
KERNEL_OBJECTS := $(patsubst %.c,$(OUT)/%.o,$(sort $(shell find native -name '*.c')))
INCLUDES := -Inative -Inative/fourier/fftw -isystem $(FFTW) -isystem $(FFTW)/api

$(OUT)/fftw/%.o: $(FFTW)/%.c native/build.mk native/fourier/fftw/config.h
	@mkdir -p $(@D)
	@$(COMPILE_FFTW) $(FLAGS) -w $(INCLUDES) -c $< -o $@

$(OUT)/%.o: %.c native/build.mk
	@mkdir -p $(@D)
	$(COMPILE) $(FLAGS) $(WARNINGS) $(INCLUDES) -c $< -o $@

# No JavaScript glue, and no wasm-opt, which would inline the hot loops. The stack holds FFTW's buffers.
$(OUT)/kernels.wasm: $(KERNEL_OBJECTS) $(FFTW_OBJECTS)
	@echo link $@
	@emcc -O1 $^ -o $@ --no-entry -sSTANDALONE_WASM -sWASM_BIGINT -sERROR_ON_WASM_CHANGES_AFTER_LINK \
	  -sALLOW_MEMORY_GROWTH -sINITIAL_MEMORY=2560KB -sMAXIMUM_MEMORY=4GB -sTOTAL_STACK=512KB $(LINK_FLAGS)

$(OUT)/kernel-tests: $(KERNEL_OBJECTS) $(FFTW_OBJECTS) $(patsubst %.c,$(OUT)/%.o,$(wildcard test/native/*.c))
	@echo link $@
	@$(COMPILE) $^ -lm -o $@

-include $(shell find $(OUT) -name '*.d' 2>/dev/null)
