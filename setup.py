"""Compile every .pyx file. FARKAS_SANITIZE=1 builds them with AddressSanitizer."""

import os
from pathlib import Path

import numpy as np
from Cython.Build import cythonize
from setuptools import Extension, setup

# Without fused multiply-adds, every processor takes the same pivots.
FLAGS = ["-O3", "-g0", "-ffp-contract=off", "-fno-math-errno", "-fno-wrapv"]
FLAGS += ["-Wno-unused-function"]  # Cython writes struct converters that nothing calls
SANITIZER = ["-fsanitize=address"] if os.environ.get("FARKAS_SANITIZE") else []
DEBUGGING = ["-O1", "-g", "-fno-omit-frame-pointer"] if SANITIZER else []
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "cdivision": True,
    "initializedcheck": False,
    "auto_pickle": False,
}

extensions = [
    Extension(
        ".".join(source.with_suffix("").parts),
        [str(source)],
        include_dirs=[".", np.get_include()],
        define_macros=[("NPY_NO_DEPRECATED_API", "NPY_2_0_API_VERSION")],
        extra_compile_args=FLAGS + SANITIZER + DEBUGGING,
        extra_link_args=SANITIZER,
    )
    for package in ("solver", "formats", "schemas")
    for source in sorted(Path(package).rglob("*.pyx"))
]

setup(
    ext_modules=cythonize(  # type: ignore[no-untyped-call]
        extensions, build_dir="build/cython", compiler_directives=DIRECTIVES
    ),
    options={"build_ext": {"parallel": str(os.cpu_count() or 1)}},
)
