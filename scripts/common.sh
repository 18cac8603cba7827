# shellcheck shell=bash
# What run, test, bench and lint share. Everything here prints to standard error only.

# The Debian 12 packages that each script needs.
build_packages=(
  g++ cmake ninja-build pkg-config
  libsystemc-dev libboost-dev libboost-program-options-dev libboost-filesystem-dev
  libtomlplusplus-dev nlohmann-json3-dev libfmt-dev libpng-dev libgif-dev libzip-dev zlib1g-dev
  libicu-dev libpugixml-dev
  libsimavr-dev libunicorn-dev libelf-dev libdw-dev gcc-avr avr-libc arduino-core-avr clang lld
  libfreetype-dev xfonts-mplus xfonts-baekmuk libsdl2-dev iverilog
)
test_packages=(
  libgtest-dev libgmock-dev libbenchmark-dev gzip gtkwave
  verilator ghdl make libxml2-utils time xvfb xdotool libx11-dev git dpkg-dev file
  gdb-avr gdb-multiarch chromium
  python3-pytest python3-build python3-setuptools python3-wheel python3-venv python3-pip
)
lint_packages=(clang-format clang-tidy shellcheck jq node-typescript eslint flake8 mypy)

root=$(CDPATH='' cd -- "$(dirname -- "${BASH_SOURCE[0]}")/.." && pwd -P)
build=$root/build
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)}

say() { printf '%s: %s\n' "${0##*/}" "$*" >&2; }

die() {
  say "$@"
  exit 2
}

on_debian() { grep -qsx 'ID=debian' /etc/os-release; }

apt_install() {
  local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=120)
  if ((EUID != 0)); then
    command -v sudo >/dev/null || return
    apt=(sudo "${apt[@]}")
  fi
  say "installing $*"
  # One unreachable source fails the update, yet the others may hold all that is needed.
  "${apt[@]}" update </dev/null >&2 || say "apt-get update failed"
  "${apt[@]}" install -y --no-install-recommends "$@" </dev/null >&2
}

# provide run|test|lint: installs what that script lacks, or else names it.
provide() {
  local packages=("${build_packages[@]}") tools=(cmake ninja "${CXX:-c++}") missing=() name
  [[ $1 == run ]] || packages+=("${test_packages[@]}")
  if [[ $1 == lint ]]; then
    packages+=("${lint_packages[@]}")
    tools+=(clang-format clang-tidy shellcheck jq tsc eslint flake8 mypy verilator ghdl)
  fi

  local needs="this needs the equivalents of these Debian 12 packages: ${packages[*]}"
  if on_debian; then
    local states
    states=$(dpkg-query -W -f '${Package} ${db:Status-Status}\n' "${packages[@]}" 2>/dev/null) || :
    for name in "${packages[@]}"; do
      [[ $'\n'$states$'\n' == *$'\n'"$name installed"$'\n'* ]] || missing+=("$name")
    done
    if ((${#missing[@]} > 0)) && ! apt_install "${missing[@]}"; then
      say "could not install packages; as root, run: apt-get install ${missing[*]}"
    fi
    needs=
  elif [[ $1 != run ]] || ! configured; then
    say "$needs"
    needs=
  fi

  for name in "${tools[@]}"; do
    command -v "${name%% *}" >/dev/null || die "$name is not installed${needs:+; $needs}"
  done
}

# conda_environment NAME PACKAGE...: prints the folder that holds these packages of conda-forge, and
# first installs them there if need be. It fails if neither micromamba nor conda can do that.
conda_environment() {
  local folder=${LCDVP_TOOLS:-$build/tools}/$1 installer
  if [[ $(cat "$folder/installed" 2>/dev/null) != "${*:2}" ]]; then
    installer=$(type -P micromamba || type -P conda) || return
    say "installing ${*:2} in $folder"
    mkdir -p "${folder%/*}"
    "$installer" create --yes --quiet --prefix "$folder" --override-channels --channel conda-forge \
      "${@:2}" </dev/null >&2 || return
    echo "${*:2}" >"$folder/installed"
  fi
  echo "$folder"
}

renode_environment() { conda_environment renode 'renode-cli=1.16.*'; }

# Sets LCDVP_RENODE, unless lcdvp would find Renode without it.
provide_renode() {
  local folder
  if [[ -n ${LCDVP_RENODE:-} ]] || command -v renode >/dev/null; then return; fi
  if folder=$(renode_environment); then
    export LCDVP_RENODE=$folder/bin/renode
  else
    say "Renode is missing; with micromamba or conda on the path, this script installs it"
  fi
}

# Sets LCDVP_COCOTB_PYTHON to a Python that has cocotb, if there is one or one can be installed.
provide_cocotb() {
  local folder
  if [[ -n ${LCDVP_COCOTB_PYTHON:-} ]]; then return; fi
  if [[ $(cocotb-config --version 2>/dev/null) == 2.* ]]; then
    LCDVP_COCOTB_PYTHON=$(cocotb-config --python-bin)
  elif folder=$(conda_environment cocotb 'cocotb=2.0.*'); then
    LCDVP_COCOTB_PYTHON=$folder/bin/python
  else
    say "cocotb 2 is missing; with micromamba or conda on the path, this script installs it"
  fi
  export LCDVP_COCOTB_PYTHON
}

configured() { [[ -f $build/CMakeCache.txt && (-f $build/build.ninja || -f $build/Makefile) ]]; }

# configure NAME=VALUE...: runs CMake unless the build folder already has these settings.
configure() {
  local options=() setting
  if ! configured; then
    options=(-G Ninja -DCMAKE_BUILD_TYPE=Release -DLCDVP_TESTS=OFF)
    if command -v ccache >/dev/null; then options+=(-DCMAKE_CXX_COMPILER_LAUNCHER=ccache); fi
    # Debian 12's compiler is known to give no warnings, so the first build can already have the
    # flags that the tests want, and they need not rebuild it.
    if on_debian && grep -qsx 'VERSION_ID="12"' /etc/os-release && [[ -z ${CXX:-} ]]; then
      options+=(-DLCDVP_WERROR=ON)
    fi
  fi
  for setting; do
    if ! configured || ! grep -qx "${setting%%=*}:[A-Z]*=${setting#*=}" "$build/CMakeCache.txt"; then
      options+=("-D$setting")
    fi
  done
  ((${#options[@]} == 0)) || cmake -S "$root" -B "$build" "${options[@]}"
}

# make_target TARGET [NAME=VALUE...]: configures and builds, in silence if nothing is out of date.
make_target() {
  mkdir -p "$build"
  (
    # Two builds in one folder would damage each other.
    if command -v flock >/dev/null; then flock 9; fi
    configure "${@:2}" || exit
    cmake --build "$build" --parallel "$jobs" --target "$1" | {
      grep --line-buffered -v -e 'Re-checking globbed directories' -e '^ninja: no work to do' || :
    }
  ) 9>"$build/scripts.lock" </dev/null >&2 || die "the build failed"
}

make_everything() { make_target all LCDVP_TESTS=ON LCDVP_WERROR=ON; }
