#pragma once

#include "parameters/parameter_set.h"

namespace bora::internal
{
/// A case with parameters that take effect only beside certain others.
class ConditionalParameters
{
public:
  virtual ~ConditionalParameters() = default;

  /// Why the parameter at @p path has no effect, or "". It may be asked before the case is initialized.
  virtual std::string reason_to_ignore(const std::string &path, const Parameters &parameters) const = 0;
};
} // namespace bora::internal
