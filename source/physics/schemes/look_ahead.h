#pragma once

#include <bora/base/parameters.h>

namespace bora::internal
{
/// Keeps the parameter files valid that ask for latent heat without delay, which every run now gets.
inline void declare_look_ahead(const ParameterSection &section, bool &value)
{
  section.add("Look ahead", value, "This has no effect: air always gets its latent heat while it rises.");
}
} // namespace bora::internal
