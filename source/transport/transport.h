#pragma once

#include <bora/base/parameters.h>

#include "discretization/operators.h"
#include "process/timings.h"
#include "transport/departures.h"
#include "transport/line_transport.h"

namespace bora::internal
{
/// The section `Transport`, and `Discretization/Point evaluation`.
struct TransportParameters
{
  enum class Evaluation
  {
    vectorized,
    deal_ii
  };
  enum class Method
  {
    automatic,
    split_rule,
    sweeps,
    fastest
  };
  enum class Splitting
  {
    symmetric,
    alternating
  };
  enum class Quadrature
  {
    split,
    gauss
  };
  enum class WindInTime
  {
    linear,
    frozen
  };

  void declare(const ParameterSection &section, const ParameterSection &discretization);

  Evaluation evaluation = Evaluation::vectorized;
  Method method = Method::automatic;
  Precision precision = Precision::double_precision;
  Splitting splitting = Splitting::symmetric;
  Quadrature quadrature = Quadrature::split;
  WindInTime wind = WindInTime::linear;
  int extra_points = 2;
  int trajectory_order = 2;
};

/// The default of `Transport/Extra points`, with which under-resolved flows are stable at this @p degree.
int stable_extra_points(int degree, bool has_sweeps);

/// The semi-Lagrangian transport, for all equations and meshes. All functions are collective.
class Transport
{
public:
  Transport(const Operators &operators, const TransportParameters &parameters, Timings &timings);

  const TransportParameters &parameters() const { return options; }

  /// The flow of a conforming wind.
  std::unique_ptr<Flow> flow_of(Fields wind) const { return discrete_flow(std::move(wind), *evaluator); }

  /// The transport of sweeps and of columns, with the same parameters.
  LineTransport<double> along_lines() const;

  Departures trace(const FlowAtTime &flow, double arrival_time, double departure_time) const;

  /// The projections of the fields' values at the departure points. Vectors travel along great circles.
  Fields carry(const Departures &departures, const FieldList &fields) const;

private:
  const Operators *operators;
  TransportParameters options;
  Timings *timings;
  std::shared_ptr<PointEvaluator> evaluator;
};
} // namespace bora::internal
