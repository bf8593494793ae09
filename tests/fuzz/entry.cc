#include "targets.h"

#include <cstdint>

#ifdef BORA_FUZZ_TARGET
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t *data, std::size_t size)
{
  bora::fuzz::BORA_FUZZ_TARGET({data, data + size});
  return 0;
}
#endif
