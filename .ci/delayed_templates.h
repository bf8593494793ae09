#pragma once

#include <math.h>

// When templates are parsed late, xsimd's own sincos hides the C library's from its code.
namespace xsimd
{
using ::sincos;
}
