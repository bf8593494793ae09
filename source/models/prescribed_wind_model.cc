#include "models/field_model.h"
#include "time_stepping/pure_transport.h"

namespace bora::internal
{
namespace
{
class PrescribedWindModel : public FieldModel
{
public:
  explicit PrescribedWindModel(const ModelSetup &setup)
      : FieldModel(setup), problem(configuration.problem<PrescribedWindProblem>()),
        wind(std::make_unique<PrescribedWind>(problem, operators))
  {
  }

private:
  Equations &equations() const override { return *wind; }

  std::unique_ptr<Scheme> make_scheme() override
  {
    return std::make_unique<PureTransport>(*wind, operators, transport, timings);
  }

  std::vector<Product> own_products() const override
  {
    using Var = PrescribedWind::Var;
    const Fields &q = state.variables;
    return {{"density", "1", "density of the air over its initial density", "", q[Var::rho]},
            {"u", "m s-1", "eastward wind", "eastward_wind", q[Var::u]},
            {"v", "m s-1", "northward wind", "northward_wind", q[Var::v]}};
  }

  std::vector<ExactValue> exact_values(const Vector3 &point) const override
  {
    std::vector<ExactValue> values;
    if (problem.knows_origins(time()))
      tracers->add_exact_values(problem.origin(Place::toward(point), time()), time(), values);
    return values;
  }

  const PrescribedWindProblem &problem;
  std::unique_ptr<PrescribedWind> wind;
};

/// Tracers in a given wind on the sphere.
class PrescribedWindDescription : public ModelDescription
{
public:
  std::vector<Domain::Shape> domains(const Case &experiment) const override
  {
    return domains_if<PrescribedWindProblem>(experiment, {Domain::Shape::sphere});
  }

  Settings defaults(const Configuration & /*configuration*/) const override
  {
    return {{"Transport/Trajectory order", "4"}};
  }

  void validate(const Configuration &configuration) const override
  {
    if (configuration.time.step == 0 || configuration.time.needs_error_estimate())
      throw InputError(
          "A prescribed wind needs a fixed step. Give a Time/Step above 0, and remove Time/Error "
          "tolerance and Time/Estimate error.");
  }

  std::string reason_to_ignore(const Configuration & /*configuration*/,
                               const std::string &path) const override
  {
    return starts_with_any(path,
                           {"Solver/", "Time/Scheme", "Time/Off-centring", "Time/Outer iterations",
                            "Transport/Wind", "Transport/Method", "Planet/Gravity", "Planet/Rotation rate"})
               ? "the wind is prescribed"
               : "";
  }

  Waves fastest_waves() const override { return {"celerity_courant", "gravity waves"}; }

  std::unique_ptr<Model> make_model(const ModelSetup &setup) const override
  {
    return std::make_unique<PrescribedWindModel>(setup);
  }
};

const RegisterModel<PrescribedWindDescription> registration("a prescribed wind");
} // namespace
} // namespace bora::internal
