# make run      install what is missing, build, and compute the orbit r0 = 10 on every core
# make test     install what is missing, and run every test
# make          build $(BUILD)/bin/ghz and the libraries
#
# Also: install, uninstall, dist, info, clean, paper, benchmarks, unit, e2e, lint, format, sanitize,
# fuzz and slurm. docs/clusters.md explains the variables below.

BUILD ?= build
OPT ?= -O2
export PYTHONDONTWRITEBYTECODE := 1
# Only Debian's own Python sees the modules that apt installs.
PYTHON ?= $(if $(wildcard /etc/debian_version),/usr/bin/python3,python3)
PKG_CONFIG ?= pkg-config
MPIRUN ?= mpirun
prefix ?= /usr/local
bindir ?= $(prefix)/bin
libdir ?= $(prefix)/lib
includedir ?= $(prefix)/include
datadir ?= $(prefix)/share

VERSION := $(shell sed -n 's/.*GHZ_VERSION "\(.*\)"/\1/p' include/ghz/options.h)
SONAME := libghz.so.$(firstword $(subst ., ,$(VERSION)))
# `make dist` writes .git-hash.
GIT_HASH := $(or $(shell { test -e .git && git describe --always --dirty --abbrev=12 --exclude='*' \
  || cat .git-hash; } 2>/dev/null),unknown)

# ---- Libraries ----

ifneq ($(PETSC_DIR),)
  PETSC_SEARCH := $(PETSC_DIR)/$(PETSC_ARCH)/lib/pkgconfig:$(PETSC_DIR)/lib/pkgconfig:
  ifeq ($(wildcard $(subst :,/[Pp][Ee][Tt][Ss]c.pc ,$(PETSC_SEARCH))),)
    $(error PETSC_DIR=$(PETSC_DIR) has no lib/pkgconfig/PETSc.pc; correct it, or set PETSC_ARCH)
  endif
endif
pkg = $(shell PKG_CONFIG_PATH='$(PETSC_SEARCH)$(PKG_CONFIG_PATH)' $(PKG_CONFIG) $1 2>/dev/null)
first_package = $(firstword $(foreach name,$1,$(if $(call pkg,--modversion $(name)),$(name))))

has_header = $(shell $(CC) $2 -E -include $1 -x c /dev/null >/dev/null 2>&1 && echo yes)

# An MPI compiler wrapper brings its own MPI, which must not be mixed with another.
MPI_PACKAGE := $(if $(call has_header,mpi.h),,$(call first_package,ompi-c mpich))
HDF5_PACKAGE := $(call first_package,hdf5-openmpi hdf5-mpich hdf5)
PACKAGES := $(call first_package,PETSc petsc) $(HDF5_PACKAGE) $(MPI_PACKAGE)
LAPACK_LIBS ?= $(or $(call pkg,--libs $(call first_package,lapack openblas)),-llapack)
LIBRARY_CFLAGS := $(patsubst -I%,-isystem %,$(call pkg,--cflags-only-I $(PACKAGES)) \
  $(if $(SUNDIALS_DIR),-I$(SUNDIALS_DIR)/include))
# SUNDIALS 7 has a core library of its own.
SUNDIALS_LIBS := -lsundials_cvode \
  $(if $(call has_header,sundials/sundials_core.h,$(LIBRARY_CFLAGS) $(CPPFLAGS)),-lsundials_core)
LIBRARY_LIBS := $(call pkg,--libs $(PACKAGES)) \
  $(addprefix -L,$(if $(SUNDIALS_DIR),$(wildcard $(SUNDIALS_DIR)/lib $(SUNDIALS_DIR)/lib64))) \
  $(SUNDIALS_LIBS) $(LAPACK_LIBS) -lz -lm
comma := ,
RPATH := $(patsubst -L%,-Wl$(comma)-rpath$(comma)%, \
  $(filter-out -L/usr/lib%,$(filter -L%,$(LIBRARY_LIBS))))

# ---- Flags. There is no -march: the kernels choose their instructions when the program starts. ----

if_accepted = $(shell $(CC) -Werror $1 -fsyntax-only -x c /dev/null 2>/dev/null && echo $1)
LANGUAGE := -std=c11 -D_POSIX_C_SOURCE=200809L -Isrc -Iinclude $(LIBRARY_CFLAGS) $(CPPFLAGS)
WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wno-psabi \
  -Wno-missing-field-initializers $(if $(WERROR),-Werror)
ARITHMETIC := -ffp-contract=fast -fno-math-errno $(call if_accepted,-fcx-limited-range)
COMPILE := $(CC) $(LANGUAGE) $(WARNINGS) $(ARITHMETIC) -fPIC -fvisibility=hidden -g $(OPT) $(CFLAGS)
LINK := $(CC) $(OPT) $(CFLAGS) $(LDFLAGS) $(RPATH) -Wl,--as-needed
LIBS := $(LIBRARY_LIBS) $(LDLIBS)

# ---- Files ----

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$1)
SOURCES := $(sort $(shell find src -name '*.c'))
CLI_SOURCES := $(filter src/cli/%,$(SOURCES))
LIBRARY_SOURCES := $(filter-out $(CLI_SOURCES),$(SOURCES))
UNIT_SOURCES := $(wildcard tests/unit/test_*.c)
# The units may use any of these; a program takes only what it needs.
UNIT_SUPPORT := $(filter-out $(UNIT_SOURCES) src/cli/main.c,$(wildcard tests/unit/*.c) $(CLI_SOURCES))
BENCHMARK_SOURCES := $(wildcard benchmarks/*.c)

PROGRAM := $(BUILD)/bin/ghz
STATIC := $(BUILD)/lib/libghz.a
SHARED := $(BUILD)/lib/libghz.so.$(VERSION)
UNITS := $(patsubst tests/unit/%.c,$(BUILD)/tests/%,$(UNIT_SOURCES))
BENCHMARKS := $(patsubst %.c,$(BUILD)/%,$(BENCHMARK_SOURCES))

.PHONY: all benchmarks units clean run test paper FORCE
.DELETE_ON_ERROR:
.SECONDARY:

all: $(PROGRAM) $(STATIC) $(SHARED)
benchmarks: $(BENCHMARKS)
units: $(UNITS)

# ---- Building ----

# A stamp is rewritten only when its text changes, and so rebuilds what depends on that text.
quote = '$(subst ','\'',$1)'
stamp = @mkdir -p $(@D); echo $(call quote,$1) | cmp -s - $@ || { $2 echo $(call quote,$1) >$@; }
PROVIDE := $(foreach name,CC COMPILE LINK LIBS LAPACK_LIBS MPIRUN PKG_CONFIG PYTHON, \
  $(name)=$(call quote,$($(name)))) sh tools/provide.sh
show = $(if $(V),,@echo '  $1 $@';)

$(BUILD)/stamps/flags: FORCE
	$(call stamp,$(COMPILE) $(LINK) $(LIBS),$(PROVIDE) build &&)
$(BUILD)/stamps/sources: FORCE
	$(call stamp,$(LIBRARY_SOURCES) $(UNIT_SUPPORT))
$(BUILD)/stamps/hash: FORCE
	$(call stamp,$(GIT_HASH))

HASHED := $(call objects,$(shell grep -l GHZ_GIT_HASH $(LIBRARY_SOURCES)))
$(HASHED): $(BUILD)/stamps/hash
$(HASHED): DEFINES := -DGHZ_GIT_HASH='"$(GIT_HASH)"'

$(BUILD)/obj/%.o: %.c $(BUILD)/stamps/flags
	@mkdir -p $(@D)
	$(call show,CC) $(COMPILE) $(DEFINES) -MMD -MP -c $< -o $@

$(STATIC): $(call objects,$(LIBRARY_SOURCES))
$(BUILD)/tests/support.a: $(call objects,$(UNIT_SUPPORT))
$(STATIC) $(BUILD)/tests/support.a: $(BUILD)/stamps/sources
	@mkdir -p $(@D); rm -f $@
	$(call show,AR) $(AR) qcs $@ $(filter %.o,$^)

$(SHARED): $(call objects,$(LIBRARY_SOURCES)) $(BUILD)/stamps/sources
	@mkdir -p $(@D); echo '{ global: ghz_*; local: *; };' >$(BUILD)/exports.map
	$(call show,LD) $(LINK) -shared -Wl,-soname,$(SONAME) -Wl,--version-script,$(BUILD)/exports.map \
	  $(filter %.o,$^) $(LIBS) -o $@
	@ln -sf $(@F) $(@D)/$(SONAME); ln -sf $(SONAME) $(@D)/libghz.so

$(PROGRAM): $(call objects,$(CLI_SOURCES)) $(STATIC)
	@mkdir -p $(@D)
	$(call show,LD) $(LINK) $^ $(LIBS) -o $@

$(BUILD)/tests/test_%: $(BUILD)/obj/tests/unit/test_%.o $(BUILD)/tests/support.a $(STATIC)
	$(call show,LD) $(LINK) $^ -lcmocka $(LIBS) -o $@

$(BUILD)/benchmarks/%: $(BUILD)/obj/benchmarks/%.o $(STATIC)
	@mkdir -p $(@D)
	$(call show,LD) $(LINK) $^ $(LIBS) -ldl -o $@

-include $(shell find $(BUILD)/obj $(BUILD)/tidy -name '*.d' 2>/dev/null)

clean:
	rm -rf $(call quote,$(BUILD))

# ---- The whole job. Each starts a new make, which sees what has just been installed. ----

CORES := $(shell env -u OMP_NUM_THREADS nproc 2>/dev/null || echo 1)
SUBMAKE = +@$(MAKE) --no-print-directory $(if $(filter -j%,$(MAKEFLAGS)),,-j$(CORES))
# Open MPI would refuse root, probe X displays, and not count hardware threads as cores.
launch = OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 HWLOC_COMPONENTS=-gl,-opencl \
  OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe \
  OMPI_MCA_hwloc_base_binding_policy=none PRTE_MCA_hwloc_default_binding_policy=none $(MPIRUN) -np $1

provide-%: FORCE
	@$(PROVIDE) --install $*

run: provide-build
	$(SUBMAKE) all
	@echo '$(MPIRUN) -np $(CORES) $(PROGRAM) run --r0 10 --output $(BUILD)/ghz.h5 --overwrite'
	@$(call launch,$(CORES)) $(PROGRAM) run --r0 10 --output $(BUILD)/ghz.h5 --overwrite

test: provide-test
	$(SUBMAKE) all units benchmarks
	@$(MAKE) --no-print-directory -j1 unit e2e

paper: provide-test
	$(SUBMAKE) all
	$(PYTHON) tools/paper.py --ghz $(PROGRAM) --output $(BUILD)/paper

include tools/install.mk tools/develop.mk
