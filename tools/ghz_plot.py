#!/usr/bin/env python3
"""ghz-plot, from the source tree or from where `make install` puts it."""
import sys

try:
    import ghz_archive  # noqa: F401 (it finds the package)
    from ghz.plot_command import main
except ModuleNotFoundError as missing:
    sys.exit(f"ghz-plot: {missing}; it needs NumPy, h5py and Matplotlib")

if __name__ == "__main__":
    main()
