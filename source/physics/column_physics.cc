#include <bora/base/errors.h>
#include <bora/physics/column_physics.h>

#include "text/spelling.h"

namespace bora
{
Profile &ColumnState::tracer(const std::string &name)
{
  const auto found = tracers.find(name);
  if (found == tracers.end())
    throw std::logic_error(text("A scheme of Physics/Schemes uses the tracer ", internal::cited(name),
                                ". List it in the scheme's function tracers()."));
  return found->second;
}
} // namespace bora
