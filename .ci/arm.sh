# shellcheck shell=bash disable=SC2034,SC2154
# Debian's Python for 64-bit Arm, under qemu. `.ci/emulate` reads this file.

need qemu-aarch64-static qemu-user-static

python=python$(apt-cache show python3 | sed -nE '0,/^Version: ([0-9]+\.[0-9]+).*/s//\1/p')
wheel_options=(--python-version "${python#python}" --platform manylinux2014_aarch64
    --platform manylinux_2_27_aarch64 --platform manylinux_2_28_aarch64)

# apt gets lists of its own, so the system's packages and architectures stay as they are.
make_python() {
    mkdir -p "$home/apt/lists/partial" "$home/apt/archives/partial"
    touch "$home/apt/status"
    local apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o Dir::Cache="$home/apt"
        -o Dir::State="$home/apt" -o Dir::State::status="$home/apt/status")
    "${apt[@]}" update
    "${apt[@]}" install --download-only --no-install-recommends "$python" libstdc++6 libgomp1 zlib1g
    for package in "$home"/apt/archives/*.deb; do
        dpkg --extract "$package" "$home/root"
    done
    rm -r "$home/apt"
    # Python takes this script for its own program, so the processes that it starts are emulated too.
    cat > "$home/python" << END
#!/bin/sh
exec qemu-aarch64-static -0 "\$0" -L "$home/root" "$home/root/usr/bin/$python" "\$@"
END
    chmod +x "$home/python"
}

# The Neoverse N1 of many servers has the dot-product instructions. QEMU_CPU=cortex-a72 has not.
emulated() {
    QEMU_CPU=${QEMU_CPU:-neoverse-n1} PYTHONHOME=$home/root/usr PYTHONPATH=$work/site:$root \
        PYTHONDONTWRITEBYTECODE='' NUMBA_CACHE_DIR=$work/cache OPENBLAS_NUM_THREADS=1 "$home/python" "$@"
}

quick_tests() {
    emulated -m pytest -q tests/factorization/compact/test_kernels.py tests/test_files.py
}
