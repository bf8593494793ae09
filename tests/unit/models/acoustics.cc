// A whole new model in one file: linear sound in a periodic channel.
#include "models/field_model.h"
#include "simulation/experiment.h"
#include "support/scratch_files.h"

#include <netcdf.h>
#include <nlohmann/json.hpp>

namespace bora::internal
{
namespace
{
constexpr double width = 6000;     // m
constexpr double amplitude = 1e-2; // Of p, in m²/s². So weak a wave does not carry itself along.

/// One wavelength of a standing wave. The model knows its solution.
struct StandingWave : Case
{
  Settings defaults() const override
  {
    return {{"Mesh/Type", "slice"},  {"Mesh/Sides", "periodic"}, {"Mesh/Width", "6000"},
            {"Mesh/Cells", "6, 1"},  {"Time/End", "24 s"},       {"Output/Interval", "12 s"},
            {"Output/Grid", "12, 2"}};
  }
};

/// p and u of that wave.
std::array<double, 2> standing_wave(double c, double x, double time)
{
  const double k = 2 * pi / width;
  return {amplitude * std::cos(k * x) * std::cos(k * c * time),
          amplitude / c * std::sin(k * x) * std::sin(k * c * time)};
}

/// Dp/Dt = -c² div u and Du/Dt = -grad p. The pressure comes last, unlike that of any built-in model.
class Acoustics : public DynamicEquations
{
public:
  enum Var
  {
    u,
    w,
    p
  };

  Acoustics(double c, const Operators &operators, const SolverParameters &parameters, Timings &timings)
      : c(c), operators(operators), space(operators.space()),
        solver(
            operators, parameters,
            [c](const Vector3 &) {
              return TypicalCoefficients{1 / (c * c), 1};
            },
            timings)
  {
  }

  std::vector<Variable> variables() const override
  {
    return {{"u", {Kind::velocity, Role::first_component}, 1e-9},
            {"w", {Kind::velocity, Role::second_component}, 1e-9},
            {"pressure", {Kind::pressure}, 1e-7}};
  }

  Fields initial_state() const override
  {
    return project(space, shapes_of(variables()),
                   [&](const Chart &chart, const Reference<double> &at, double *q) {
                     q[u] = q[w] = 0;
                     q[p] = standing_wave(c, chart.point(at).x, 0)[0];
                   });
  }

  Fields tendency(const Fields &q) const override
  {
    const NodalVector slope = operators.gradient(times(-1, q[p].nodal()));
    const Nodal compression = times(-c * c, operators.divergence(nodal_velocity(q)));
    return from_nodes(space, variables(), {&slope[0], &slope[1], &compression});
  }

  /// p / c² - τ² div grad p = r_p / c² - τ div r_u, and then u = r_u - τ grad p.
  Solution solve(Fields rhs, const Fields &estimate, double tau) override
  {
    const Nodal diagonal(space.n_nodes(Kind::velocity), tau * tau);
    const Nodal zero(diagonal.size(), 0.);
    const Field forcing = combine(1 / (c * c), rhs[p], -tau,
                                  {space, Kind::pressure, operators.divergence(nodal_velocity(rhs))});
    Nodal pressure = estimate[p].nodal();
    const int iterations =
        solver.solve({Nodal(pressure.size(), 1 / (c * c)), {{{diagonal, zero}, {zero, diagonal}}}}, tau,
                     forcing.nodal(), pressure);
    const NodalVector push = operators.gradient(times(-tau, pressure));
    Fields q = from_nodes(space, variables(), {&push[0], &push[1], &pressure});
    q[u].add(1, rhs[u]);
    q[w].add(1, rhs[w]);
    return {q, iterations};
  }

  void reinit() override { solver.reinit(); }
  void check(const Fields & /*q*/) const override {}
  Nodal density(const Fields &q) const override { return times(1 / (c * c), Field(q[p]).add(c * c).nodal()); }
  double restore_mass(Fields & /*q*/, double /*mean*/) const override { return 0; }
  Nodal wave_speed(const Fields & /*q*/) const override { return {space.n_nodes(Kind::velocity), c}; }

  NamedValues invariants(const Fields &q) const override
  {
    return {{"mass", operators.mean(Kind::pressure, density(q))}};
  }

  const double c;

private:
  static Nodal times(double factor, const Nodal &values)
  {
    return tabulate(values.size(), [&](std::size_t i) { return factor * values[i]; });
  }

  const Operators &operators;
  const Space &space;
  HelmholtzSolver solver;
};

class AcousticModel : public FieldModel
{
public:
  AcousticModel(const ModelSetup &setup, double speed)
      : FieldModel(setup), sound(std::make_unique<Acoustics>(speed, operators, configuration.solver, timings))
  {
  }

private:
  Equations &equations() const override { return *sound; }

  std::vector<Product> own_products() const override
  {
    return {{"pressure", "m2 s-2", "pressure over density", "", state.variables[Acoustics::p]},
            {"u", "m s-1", "wind along the channel", "", state.variables[Acoustics::u]},
            {"w", "m s-1", "wind across the channel", "", state.variables[Acoustics::w]}};
  }

  std::vector<ExactValue> exact_values(const Vector3 &point) const override
  {
    return {{"p", "pressure", standing_wave(sound->c, point.x, time())[0], amplitude}};
  }

  std::unique_ptr<Acoustics> sound;
};

struct AcousticDescription : ModelDescription
{
  std::vector<Domain::Shape> domains(const Case &experiment) const override
  {
    return domains_if<StandingWave>(experiment, {Domain::Shape::slice});
  }

  void declare(Parameters &parameters) override
  {
    parameters.section("Acoustics").add("Speed", speed, positive, "Of sound, in m/s.");
  }

  Settings defaults(const Configuration & /*configuration*/) const override
  {
    return {{"Time/Step", "1 s"}, {"Time/End", "1 day"}};
  }

  std::vector<std::string> tracers(const Configuration & /*configuration*/) const override
  {
    return {"smoke"};
  }

  std::unique_ptr<Model> make_model(const ModelSetup &setup) const override
  {
    return std::make_unique<AcousticModel>(setup, speed);
  }

  double speed = 300;
};

const RegisterModel<AcousticDescription> model_registration("linear acoustics");
const RegisterCase<StandingWave> case_registration("standing-wave", "A standing sound wave");

struct NewModel : output_test::ScratchFiles
{
  /// Returns the summary.
  nlohmann::json run(const std::string &folder, const std::vector<std::string> &overrides,
                     bool resume = false) const
  {
    CommandLine command;
    command.file = put("run.prm", "");
    command.overrides = {"Case/Name=standing-wave", "Tracers/smoke/Formula=1", "Stations/node=1500, 10"};
    command.overrides.insert(command.overrides.end(), overrides.begin(), overrides.end());
    command.output = scratch / folder;
    command.resume = resume;
    EXPECT_TRUE(run_experiment(command, Communicator()));
    return nlohmann::json::parse(get(folder + "/summary.json"));
  }

  /// The three records of fields.nc.
  std::vector<double> pressure(const std::string &folder) const
  {
    std::vector<double> values(3 * 2 * 12);
    const std::array<std::size_t, 3> start{};
    const std::array<std::size_t, 3> count{3, 2, 12};
    int file = 0;
    int variable = 0;
    EXPECT_EQ(nc_open((scratch / folder / "fields.nc").c_str(), NC_NOWRITE, &file), NC_NOERR);
    EXPECT_EQ(nc_inq_varid(file, "pressure", &variable), NC_NOERR);
    EXPECT_EQ(nc_get_vara_double(file, variable, start.data(), count.data(), values.data()), NC_NOERR);
    nc_close(file);
    return values;
  }
};

TEST_F(NewModel, IsOfSecondOrderInTimeAndWritesItsFields)
{
  const double coarse = run("coarse", {"Acoustics/Speed=320"})["errors"]["p"]["l2"];
  const double fine = run("fine", {"Acoustics/Speed=320", "Time/Step=0.5"})["errors"]["p"]["l2"];
  EXPECT_NEAR(std::log2(coarse / fine), 2, 0.1);
  EXPECT_NEAR(pressure("fine").back(), standing_wave(320, width * 11.5 / 12, 24)[0], 0.02 * amplitude);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "node.pressure,node.u,node.w,node.smoke",
                      get("fine/stations.csv"));
  EXPECT_TRUE(std::filesystem::exists(scratch / "fine/solution.pvd"));
}

TEST_F(NewModel, ResumesBitForBitUnderAdaptivityAndGuardsItsParameters)
{
  const std::string adaptive = "Adaptivity/Dynamic=true";
  EXPECT_LT(run("straight", {adaptive})["unknowns_fraction"].get<double>(), 1);
  run("resumed", {adaptive, "Time/End=12 s"});
  EXPECT_TRUE(output_test::fails_with("Acoustics/Speed", [&] {
    run("resumed", {adaptive, "Acoustics/Speed=1"}, true);
  }));
  run("resumed", {adaptive}, true);
  EXPECT_EQ(pressure("resumed"), pressure("straight"));
  EXPECT_EQ(get("resumed/statistics.csv"), get("straight/statistics.csv"));
}
} // namespace
} // namespace bora::internal
