#pragma once

#include <bora/base/parameters.h>

namespace bora
{
inline Settings with(Settings settings, const Settings &more)
{
  settings.insert(settings.end(), more.begin(), more.end());
  return settings;
}
} // namespace bora
