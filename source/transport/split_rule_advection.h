#pragma once

#include "transport/advection.h"
#include "transport/transport.h"

namespace bora::internal
{
/// Advection in two dimensions by the split rule, which serves every mesh.
class SplitRuleAdvection : public Advection<Field>
{
public:
  SplitRuleAdvection(const Operators &operators, const Transport &transport, Timings &timings)
      : operators(operators), transport(transport), timings(timings)
  {
  }

  /// The conforming wind of the first vector among the variables.
  Wind wind(const Fields &variables) const override;

  Fields carry(Motion &motion, const FieldList &fields) const override;

private:
  const Operators &operators;
  const Transport &transport;
  Timings &timings;
};
} // namespace bora::internal
