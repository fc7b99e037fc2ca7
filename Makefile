# A thin layer over CMake. Each target first installs the Debian or Ubuntu packages that it lacks.
BUILD ?= build
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
PREFIX ?= /usr/local
BUILD_PACKAGES = gcc libc6-dev cmake zlib1g-dev
TEST_PACKAGES = g++ libcmocka-dev libcjson-dev libamplsolver-dev locales libmpfr-dev
FUZZ_SECONDS ?= 20
FUZZ_PARSERS ?= $(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_*.c))
MAKEFLAGS += --no-print-directory

.PHONY: all demo packages test install deb octave options picture interface fuzz clean

all:
	@sh cmake/require-packages $(BUILD_PACKAGES)
	@cmake -S . -B $(BUILD) $(CMAKE_FLAGS)
	@cmake --build $(BUILD) --parallel $(JOBS) --target leadline leadline_shared leadline_optional

demo: all
	$(BUILD)/leadline examples/pipeline.nl
	$(BUILD)/leadline examples/bounded_gain.m

packages:
	@sh cmake/require-packages $(BUILD_PACKAGES) $(TEST_PACKAGES)

test: packages
	@cmake -S . -B $(BUILD) -DLEADLINE_TESTS=ON $(CMAKE_FLAGS)
	@cmake --build $(BUILD) --parallel $(JOBS)
	cd $(BUILD) && ctest --parallel $(JOBS) --output-on-failure --no-tests=error

fuzz: packages
	@sh cmake/require-packages clang libclang-rt-dev
	@CC=clang cmake -S . -B $(BUILD)/fuzz -DLEADLINE_TESTS=ON -DLEADLINE_SANITIZE=ON -DLEADLINE_FUZZ=ON $(CMAKE_FLAGS)
	@cmake --build $(BUILD)/fuzz --parallel $(JOBS) --target $(FUZZ_PARSERS:%=fuzz_%)
	sh tests/fuzz/run $(BUILD)/fuzz/tests/fuzz $(FUZZ_SECONDS) $(FUZZ_PARSERS)

install: all
	cmake --install $(BUILD) --prefix '$(PREFIX)'
	cmake --install $(BUILD) --prefix '$(PREFIX)' --component mpi

deb: all
	@sh cmake/require-packages dpkg-dev file
	cd $(BUILD) && cpack

octave:
	@sh cmake/require-packages $(BUILD_PACKAGES) g++ octave octave-dev
	@sh bindings/octave/make-archive $(BUILD)

interface: all
	sh tests/package/list-interface include $(BUILD)/leadline > $(BUILD)/interface.txt
	LC_ALL=C sort -u -o tests/package/interface.txt tests/package/interface.txt $(BUILD)/interface.txt

options: all
	$(BUILD)/leadline --options=markdown > docs/options.md

picture: all
	@sh cmake/require-packages chromium
	sh docs/report-picture $(BUILD)/leadline

clean:
	rm -rf $(BUILD)
