# Everything that ghz needs, from conda-forge and without root. docs/clusters.md has the commands.
name: ghz
channels: [conda-forge, nodefaults]
dependencies:
  - c-compiler
  - make
  - pkg-config
  - mpich
  - petsc>=3.20=real*  # without the bound, the solver may go back to 3.7
  - hdf5=*=mpi_mpich*
  - sundials>=6
  - liblapack
  - zlib
  # For the Python package, ghz-plot and the tests.
  - python>=3.10
  - numpy
  - h5py
  - matplotlib-base
  - pip
  - cmocka
  - mpmath
  - pytest
  - pytest-xdist
