#!/bin/sh
# Finds what this machine lacks for a purpose: build, test, or develop (each includes those before).
# With --install it gets that from apt where it may; otherwise it names what is needed, and fails.
# The Makefile sets CC, COMPILE, LINK, LIBS, LAPACK_LIBS, MPIRUN, PKG_CONFIG and PYTHON for it.
#
# usage: provide.sh [--install] PURPOSE
# shellcheck disable=SC2317 # the probes are called through `need`
set -u
install=false
if [ "$1" = --install ]; then install=true; shift; fi
purpose=$1
PATH=$PATH:/usr/sbin
names='' packages=''
scratch=$(mktemp -d) || exit 1
trap 'rm -rf "$scratch"' EXIT

# need NAME DEBIAN-PACKAGES PROBE...
need() {
  name=$1 package=$2
  shift 2
  "$@" >/dev/null 2>&1 && return
  names="$names  $name
"
  packages="$packages $package"
}
has() { for program; do command -v "$program" || return; done; }
imports() { "$PYTHON" -c "import importlib.util as u; assert u.find_spec('$1')"; }
compiles() { printf '#include <%s>\n%s\n' "$1" "${2:-}" | eval "$COMPILE -w -fsyntax-only -x c -"; }
links() {
  echo "char $1(void); int main(void) { return $1(); }" >"$scratch/probe.c"
  eval "$LINK -w '$scratch/probe.c' $2 -o '$scratch/probe'"
}
has_library() { compiles "$1" && links "$2" "$3"; }
has_fuzzer() { echo | clang -fsanitize=fuzzer -shared -x c - -o "$scratch/probe"; }

directories=$(for word in $LIBS; do case $word in -L*) printf '%s ' "$word" ;; esac; done)
need "a C11 compiler ($CC)" "gcc libc6-dev" compiles stdio.h
need pkg-config pkg-config has "$PKG_CONFIG"
need MPI libopenmpi-dev compiles mpi.h
need "PETSc with real scalars" libpetsc-real-dev compiles petscsys.h \
  '_Static_assert(sizeof(PetscScalar) == sizeof(double), "");'
need "parallel HDF5" libhdf5-openmpi-dev compiles hdf5.h 'enum { A = H5_HAVE_PARALLEL };'
need "SUNDIALS 6 or 7 (CVODE)" libsundials-dev \
  has_library sundials/sundials_context.h CVodeCreate "$directories -lsundials_cvode -lm"
need LAPACK liblapack-dev links dgels_ "$LAPACK_LIBS"
need zlib zlib1g-dev has_library zlib.h crc32 "$directories -lz"
if $install; then need "$MPIRUN" openmpi-bin has "${MPIRUN%% *}"; fi

if [ "$purpose" != build ]; then
  need cmocka libcmocka-dev links _cmocka_run_group_tests -lcmocka
  for module in pytest numpy h5py matplotlib; do
    need "$module for $PYTHON" "python3-$module" imports "$module"
  done
fi

if [ "$purpose" = develop ]; then
  for program in clang clang-format clang-tidy git groff shellcheck; do
    need "$program" "$program" has "$program"
  done
  for module in flake8 mypy; do need "$module for $PYTHON" "$module" imports "$module"; done
  need libFuzzer libclang-rt-dev has_fuzzer
  need "locale sources" locales test -f /usr/share/i18n/locales/de_DE
  need Slurm "slurm-wlm munge iproute2" has slurmctld slurmd sbatch munged ip
  need SimGrid libsimgrid-dev has smpicc
fi

[ -n "$packages" ] || exit 0

# sudo may ask for a password only where somebody can type it, and is likely to have one.
become_root() {
  [ "$(id -u)" = 0 ] && return
  sudo=sudo
  sudo -n true 2>/dev/null || { [ -t 0 ] && id -nG | grep -qwE 'sudo|admin|wheel'; }
}

# Debian's libraries would not go with a compiler or a PETSc that the user chose.
sudo=
if $install && [ -z "${PETSC_DIR:-}" ] && case $CC in cc | gcc | clang) ;; *) false ;; esac &&
  has apt-get >/dev/null && become_root; then
  echo "Installing$packages"
  apt="$sudo env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300"
  $apt update
  # shellcheck disable=SC2086 # the words are meant to split
  $apt install -y --no-install-recommends $packages && exit 0
fi

cat >&2 <<END
ghz needs these, and cannot find them:
${names}On Debian or Ubuntu:  sudo apt-get install$packages
On a cluster, load their modules and set CC, PETSC_DIR and PKG_CONFIG_PATH; see docs/clusters.md.
END
$install || echo 'Where it may use apt, "make run" installs them itself.' >&2
exit 1
