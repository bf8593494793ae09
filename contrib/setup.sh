# shellcheck shell=bash
# Installs packages and builds Bora. Sourced by the scripts beside it and by .ci/run.
# All that it prints goes to standard error, which leaves standard output to the program.

root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
build=$root/build

packages=(
  g++ gfortran ca-certificates cmake ninja-build pkg-config lld openmpi-bin libopenblas0-serial libnetcdf-dev libxsimd-dev
  libboost-program-options-dev nlohmann-json3-dev rapidjson-dev libmuparser-dev libsuitesparse-dev libgtest-dev
  libarchive-dev libeccodes-dev libudunits2-dev libproj-dev libgdal-dev
  python3-xarray python3-netcdf4 python3-matplotlib python3-scipy python3-pytest
  python3-dev python3-pip pybind11-dev python3-cartopy python3-pint python3-pooch python3-pyproj python3-traitlets
)
# shellcheck disable=SC2034 # Only contrib/test needs them.
test_packages=(
  cdo nco libeccodes-tools python3-eccodes gdal-bin python3-vtk9
  python3-mpi4py python3-sklearn python3-selenium chromium chromium-driver
)
[[ -n ${DEAL_II_DIR:-} ]] || packages+=(libdeal.ii-dev)

fail() {
  echo "$*" >&2
  exit 1
}

is_debian_12() {
  grep -qsx 'ID=debian' /etc/os-release && grep -qsx 'VERSION_ID="12"' /etc/os-release
}

# Installs those of the named Debian packages that are missing.
install_missing() {
  local package missing=() as_root=()
  for package; do
    [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  if ! is_debian_12; then
    echo "This is not Debian 12, so nothing is installed. If the next steps fail, install your system's" \
      "counterparts of: ${missing[*]}" >&2
    return 0
  fi
  local remedy="Have an administrator run: apt-get update && apt-get install ${missing[*]}"
  if ((EUID != 0)); then
    command -v sudo >/dev/null || fail "Packages are missing, and there is no sudo. $remedy"
    as_root=(sudo)
  fi
  echo "Installing ${missing[*]}" >&2
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=300)
  # One unreachable source fails the update, while the others may still serve.
  "${apt[@]}" update >&2 || true
  "${apt[@]}" install --yes --no-install-recommends "${missing[@]}" >&2 || fail "The installation failed. $remedy"
}

# How many compilers may run at once: one a core, and one for each 1.5 GB that is free.
job_count() {
  if [[ -n ${BORA_JOBS:-} ]]; then
    echo "$BORA_JOBS"
    return
  fi
  local jobs bytes limit period
  jobs=$(env -u OMP_NUM_THREADS nproc)
  bytes=$(($(awk '/^MemAvailable:/ { print $2 }' /proc/meminfo) * 1024))
  # A container may have less than the machine.
  for limit in /sys/fs/cgroup/memory.max /sys/fs/cgroup/memory/memory.limit_in_bytes; do
    if read -r limit 2>/dev/null <"$limit" && [[ $limit != max ]]; then
      bytes=$((limit < bytes ? limit : bytes))
    fi
  done
  if read -r limit period 2>/dev/null </sys/fs/cgroup/cpu.max && [[ $limit != max ]]; then
    limit=$(((limit + period - 1) / period))
    jobs=$((limit < jobs ? limit : jobs))
  fi
  limit=$((bytes / 1500000000))
  jobs=$((limit < jobs ? limit : jobs))
  echo $((jobs > 0 ? jobs : 1))
}

# The library of the radiation comes from conda-forge, which builds it for x86-64 Linux.
fetch_radiation() {
  [[ ! -d $build/rrtmgp && $(uname -sm) == 'Linux x86_64' ]] || return 0
  echo "Fetching RTE+RRTMGP from conda-forge"
  cmake "-DFOLDER=$build/rrtmgp" -P "$root/cmake/fetch_rrtmgp.cmake" ||
    echo "That failed, so Bora is built with grey radiation. The next build tries again."
}

# Debian lacks MetPy, but has all that it needs.
fetch_metpy() {
  [[ -d $build/python/metpy ]] ||
    /usr/bin/python3 -m pip install --quiet --disable-pip-version-check --root-user-action ignore --no-deps \
      --target "$build/python" metpy==1.7.1 ||
    echo "MetPy could not be fetched, so bora-plot leaves out the charts that need it. The next build tries again."
  # Or xarray would spend two seconds on MetPy's file formats, in each program that opens a file.
  rm -f "$build"/python/metpy-*/entry_points.txt
}

# Brings the named target up to date in $build. Further arguments go to the first call of CMake.
build_target() {
  mkdir -p "$build"
  (
    # Two calls at once would write the same files. Not every file system has locks.
    flock 9 || true
    fetch_radiation
    fetch_metpy
    local cache=$build/CMakeCache.txt home
    home=$(sed -n 's/^CMAKE_HOME_DIRECTORY:INTERNAL=//p' "$cache" 2>/dev/null || true)
    if [[ ! $home -ef $root || ! (-f $build/build.ninja || -f $build/Makefile) ]]; then
      # The tree is new, has moved, or failed to configure.
      rm -f "$cache"
      cmake -S "$root" -B "$build" -G Ninja "${@:2}"
    fi
    cmake --build "$build" --target "$1" --parallel "$(job_count)"
  ) 9>"$build/.lock" >&2
}
