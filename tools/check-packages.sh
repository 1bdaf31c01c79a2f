#!/usr/bin/env bash
# Packs everything, and uses the packages as a stranger would: in an empty folder, with nothing of this checkout.
# Arguments go to "dotnet pack", such as --no-build after a Release build.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd -P)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
feed=$scratch/feed

fail() { echo "check-packages: $*" >&2; exit 1; }
step() { echo "[${SECONDS} s] $*"; }
expect() { grep -qE -- "$1" <<<"$2" || fail "expected '$1' in: $2"; }

step pack
dotnet pack "$root/Rtls.sln" -c Release -v quiet -p:PackageOutputPath="$feed" "$@"
packed=$(cd "$feed" && LC_ALL=C ls | sed -E 's/\.[0-9].*\.nupkg$//' | xargs)
[ "$packed" = "Rtls.Fdtd Rtls.Files Rtls.Optimization Rtls.Positioning Rtls.Rf rtls" ] || fail "the packages are: $packed"

step contents
for package in "$feed"/*.nupkg; do
  name=$(basename "$package" | sed -E 's/\.[0-9].*//')
  files=$(unzip -Z1 "$package")
  expect '^README.md$' "$files"
  expect "/$name.xml\$" "$files"
  unzip -q "$package" -d "$scratch/unpacked-$name"
  if grep -E '<dependency id="Rtls[^"]*" version="[^[]' "$scratch/unpacked-$name/$name.nuspec"; then
    fail "$name does not ask for an exact version"
  fi
done
if grep -rlF "$root/" "$scratch"/unpacked-*; then
  fail "these files name the checkout's folder"
fi
for platform in {win,osx,linux}-{x64,arm64}; do
  expect "/$platform/native/.*e_sqlite3" "$(find "$scratch/unpacked-rtls" -type f)"
done
[ "$(cat "$feed"/rtls.*.nupkg | wc -c)" -lt 16000000 ] || fail "the tool's package has grown beyond 16 MB"

step install
mkdir "$scratch/work"
cd "$scratch/work"
dotnet tool install rtls --source "$feed" --tool-path "$scratch/tool" >/dev/null
PATH=$scratch/tool:$PATH
expect 'demo' "$(rtls --help)"
rtls init .
git -C "$root" ls-files hardware examples | while read -r file; do
  cmp "$root/$file" "$file" || fail "rtls init does not give $file; see StarterFile in Rtls.Workflows.csproj"
done

step antenna
rtls antenna new mine.toml --template disc-monopole
rtls antenna simulate mine.toml --mesh coarse --points 11 --out mine.s1p >/dev/null
expect '"points": 11' "$(rtls touchstone info mine.s1p --json)"

step campaign
printf '%s\n' 'format = 1' 'site = "hardware/sites/paper-room.toml"' 'repeats = 1' 'duration_s = 2' \
  '[[antenna]]' 'name = "stock"' >short.toml
rtls campaign run short.toml --simulate >/dev/null
expect 'short' "$(rtls campaign list)"

step demo
rtls demo --max-simulations 4 --out demo
[ -s demo/report.html ] || fail "the demo wrote no report"

# A cache of its own keeps out earlier packages of the same version. The others' packages come from the usual cache.
step libraries
cd examples/library
cat >nuget.config <<XML
<configuration>
  <config><add key="globalPackagesFolder" value="$scratch/cache" /></config>
  <packageSources>
    <clear />
    <add key="packed" value="$feed" />
    <add key="cached" value="$(dotnet msbuild "$root/host/Rtls.Files" -getProperty:NuGetPackageRoot)" />
  </packageSources>
  <packageSourceMapping>
    <clear />
    <packageSource key="packed"><package pattern="Rtls.*" /></packageSource>
    <packageSource key="cached"><package pattern="*" /></packageSource>
  </packageSourceMapping>
</configuration>
XML
printed=$(dotnet run -c Release -p:TreatWarningsAsErrors=true) || fail "the example failed: $printed"
echo "$printed"
expect 'worst S11 -[1-9][0-9] dB' "$printed"
expect 'cart: at \(2.00, 1.50\) m' "$printed"
expect '"ports": 1' "$(rtls touchstone info out/board.s1p --json)"
step done
