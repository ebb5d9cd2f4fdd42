# demo, test and build need only Node and make. The other targets install what they need (Debian).
CACHE := $(or $(TESSERAL_CACHE),$(or $(XDG_CACHE_HOME),$(HOME)/.cache)/tesseral)
BIN := node_modules/.bin
INSTALLED := node_modules/.package-lock.json
# The explorer is the last thing that the build writes.
BUILT := dist/explorer/index.html
JOBS := $(shell getconf _NPROCESSORS_ONLN)
FFTW := build/fftw-3.3.10/api/fftw3.h
SPEED_JOBS := setting transforms fields float32 profile functions scaling start gravity
OTHER_JOBS := toolbox $(filter-out $(SPEED_JOBS),$(basename $(notdir $(wildcard scripts/bench/jobs/*.js))))
C_FILES = $(shell find native test/native scripts -name '*.[ch]' -o -name '*.cc')

.DELETE_ON_ERROR:
.PHONY: demo test build test-all test-native lint format check-types check-imports check-size wasm check-wasm \
  binaries fftw bench bench-speed bench-toolbox data fixtures docs clean

demo: build
	mkdir -p out
	node dist/node/cli.js grid egm96 --quantity geoid --step 0.25 --out out/geoid.tif --out out/geoid.png

test: build
	$(BIN)/vitest run --project unit

build: $(BUILT)

$(BUILT): $(INSTALLED) $(wildcard *.json) rollup.config.js $(shell find src data wasm examples/explorer scripts/build -mindepth 1)
	npm run --silent build

$(INSTALLED): package-lock.json
	npm ci --ignore-scripts --include=dev --no-audit --no-fund

test-all: build
	scripts/install-debian-packages.sh gdal-bin proj-bin proj-data chromium firefox-esr git redis-server
	scripts/install-peers.sh
	$(BIN)/vitest run --project extended

test-native: $(FFTW)
	$(MAKE) -s -j$(JOBS) -f native/build.mk VARIANT=sanitized build/sanitized/kernel-tests
	build/sanitized/kernel-tests

lint: $(INSTALLED)
	scripts/install-debian-packages.sh clang-format-19 shellcheck
	scripts/install-peers.sh
	$(BIN)/biome ci --error-on-warnings .
	clang-format-19 --dry-run --Werror $(C_FILES)
	$(CACHE)/peers/bin/ruff check .
	$(CACHE)/peers/bin/ruff format --check .
	shellcheck .ci/run $$(find scripts -name '*.sh')

format: $(INSTALLED)
	$(BIN)/biome check --write .
	clang-format-19 -i $(C_FILES)
	$(CACHE)/peers/bin/ruff format .

check-types: $(INSTALLED)
	$(BIN)/tsc
	$(BIN)/tsc --project examples/explorer

check-imports: $(INSTALLED)
	$(BIN)/depcruise --config scripts/import-rules.cjs src

check-size: build
	node scripts/check-size.js

wasm: binaries
	node scripts/wasm-stamp.js write

check-wasm:
	node scripts/wasm-stamp.js check
	$(MAKE) binaries
	node scripts/wasm-stamp.js compare

binaries: $(FFTW)
	scripts/install-toolchain.sh
	$(MAKE) -s -j$(JOBS) -f native/build.mk VARIANT=simd build/simd/kernels.wasm
	$(MAKE) -s -j$(JOBS) -f native/build.mk VARIANT=relaxed build/relaxed/kernels.wasm

fftw: $(FFTW)

$(FFTW):
	scripts/fetch-fftw.sh

# One job at a time, and a failed one does not stop the rest. BENCH holds flags: make bench-NAME BENCH=--help.
RUN_JOBS = $(MAKE) --no-print-directory --keep-going --jobs=1

bench: build
	@+$(RUN_JOBS) $(if $(BENCH),bench-transforms,$(addprefix bench-,$(SPEED_JOBS) $(OTHER_JOBS)))

bench-speed: build
	@+$(RUN_JOBS) $(addprefix bench-,$(SPEED_JOBS))

bench-toolbox: build
	@node scripts/bench/jobs/transforms.js --cases healpix_synthesis,healpix_adjoint,points,rotation --runtimes node $(BENCH)

bench-%: build
	@node scripts/bench/jobs/$*.js $(BENCH)

# Rewrites the API's reference and snapshot, and the tables of quantities. `make test` fails while one is stale.
docs: build
	$(BIN)/vitest run --project unit test/api/surface.test.js test/geodesy/docs.test.js --update

data: $(INSTALLED)
	node scripts/data/make.js

fixtures:
	for name in generate catalogue magnetic_splines; do "$$(scripts/install-peers.sh)/bin/python" scripts/fixtures/$$name.py || exit; done
	"$$(scripts/install-peers.sh netcdf)/bin/python" scripts/fixtures/grid_files.py
	"$$(scripts/install-peers.sh mission)/bin/python" scripts/fixtures/missions.py
	"$$(PIP_NO_DEPS=1 scripts/install-peers.sh grace-bench)/bin/python" scripts/fixtures/grace.py

clean:
	rm -rf build dist out
