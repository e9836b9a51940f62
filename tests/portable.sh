#!/usr/bin/env bash
# Usage: portable.sh BUILD. The same bytes from other instruction sets: see ./dev portable.
set -uo pipefail
. "$(dirname "$0")/checks.sh"
build=$1

expected=$(MVP_SIMD=baseline MVP_THREADS=1 "$build/tests/digest" 2>/dev/null) || exit 1

# same_bytes SET COMMAND...: the command must run the kernels of SET, and print the same digests.
same_bytes() {
  local set=$1 ran=$build/kernels-that-ran
  shift
  diff <(echo "$expected") <("$@" 2>"$ran")
  diff <(echo "$set") "$ran"
}

check "AArch64" same_bytes baseline qemu-aarch64 -L /usr/aarch64-linux-gnu "$build/aarch64/tests/digest"
if [[ $(uname -m) == x86_64 ]]; then
  check "a CPU with SSE2 alone, asked for AVX-512" same_bytes baseline env MVP_SIMD=avx512 qemu-x86_64 -cpu qemu64 "$build/tests/digest"
  check "a CPU with AVX2, asked for AVX-512" same_bytes avx2 env MVP_SIMD=avx512 qemu-x86_64 -cpu max,-avx512f "$build/tests/digest"
  check "the AVX-512 kernels, on SIMDe" same_bytes avx512 env MVP_SIMD=avx512 "$build/emulated/tests/digest"
fi
finish
