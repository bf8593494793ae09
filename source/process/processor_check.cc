// Ends the program with a message, rather than an illegal instruction, on a processor older than the build's.
#if defined(__x86_64__) && defined(__AVX__)
#include <cstdio>
#include <cstdlib>

namespace
{
/// It runs before the library's global objects are made, and uses no newer instruction itself.
__attribute__((constructor(101), target("arch=x86-64"))) void check_processor()
{
  __builtin_cpu_init();
  const char *missing = nullptr;
#define BORA_REQUIRE(feature) missing = __builtin_cpu_supports(feature) ? missing : (feature)
#ifdef __AVX512VBMI__
  BORA_REQUIRE("avx512vbmi");
#endif
#ifdef __AVX512VL__
  BORA_REQUIRE("avx512vl");
#endif
#ifdef __AVX512F__
  BORA_REQUIRE("avx512f");
#endif
#ifdef __AVX2__
  BORA_REQUIRE("avx2");
#endif
  BORA_REQUIRE("avx");
  if (missing == nullptr)
    return;
  std::fprintf(stderr,
               "Error: This Bora was built for processors with %s, which this one lacks. Build it on this "
               "machine, or with -DBORA_PORTABLE=ON.\n",
               missing);
  std::_Exit(1);
}
} // namespace
#endif
