#pragma once

#include "atmosphere/dynamical_core.h"
#include "atmosphere/moving_frame.h"
#include "atmosphere/nudging.h"
#include "atmosphere/physics_coupling.h"
#include "atmosphere/prescribed_flow.h"
#include "columns/polar_filter.h"
#include "driving/driven_problem.h"
#include "models/air_results.h"
#include "simulation/stepping_model.h"

namespace bora::internal
{
/// The parameters that only the atmosphere in three dimensions has.
struct AtmosphereSettings
{
  AtmosphereParameters dynamics;
  PhysicsParameters physics;
  AirOutputParameters output;
  FrameParameters frame;

  /// Throws InputError.
  FieldTable fields(const Configuration &configuration) const;
};

/**
 * The atmosphere in three dimensions. A step first lets physics, turbulence and diffusion act on the tracers,
 * and finds what they add to the variables. The time scheme spreads those increments over its stages, along
 * the trajectories. After the fixers, water condenses.
 */
class AtmosphereModel : public SteppingModel<VolumeField>
{
public:
  /// It sweeps if there is a @p lattice. Without a @p recorded driver, the case's formulas drive any open
  /// sides.
  AtmosphereModel(const ModelSetup &setup, const AtmosphereSettings &settings,
                  const std::optional<Lattice> &lattice, const RecordedDriver *recorded);

  void start() override;

  NamedValues invariants() const override;
  NamedValues own_statistics() const override;
  CourantRates courant_rates() const override;
  int n_fields(Kind kind) const override;
  std::vector<ErrorNorms> errors() const override;
  void describe() const override;
  std::string remedy(const std::string &cause) const override;

  void summarize(Summary &summary) const override;

  std::string stored_fields() const override;
  std::vector<FieldSpec> fields() const override { return {table.all().begin(), table.all().end()}; }
  NodalField values(const std::string &name) const override;
  void set_values(const std::map<std::string, NodalField> &changes) override;
  const VerticalGrid *vertical() const override { return &columns.vertical(); }

  std::vector<Product> products(int level) const override;
  void prepare_output() override;
  std::unique_ptr<ResultWriter> make_writer(const std::filesystem::path &folder,
                                            std::optional<double> resume_time) override
  {
    return results.value().make_writer(folder, resume_time);
  }
  void write_present_fields(const std::filesystem::path &folder) override;
  std::vector<ResultTable> tables() override { return results.value().tables(); }
  std::vector<std::string> station_columns() const override { return results.value().station_columns(); }
  std::vector<double> station_row() override { return results.value().station_row(); }

  std::vector<WatchedField> watched_fields() const override;
  std::vector<std::array<Field, 2>> steering_winds() const override;
  CellData take_apart(const std::vector<int> &degrees) const override;
  void put_together(const CellData &cells) override;
  void after_change() override;

private:
  BasicStep<VolumeField> try_step(double length) override;
  void check(const AirState &candidate) const override;
  double error_of(const BasicStep<VolumeField> &step) const override;
  void accept_step() override { present_air.reset(); }
  double finish_step() override;

  /// Lets the sides prepare a step from the state, whose dry @p density was this before the physics.
  void begin_at_sides(const VolumeField &density, double length, VolumeFields &increments);

  AirSetting make_setting() const;
  const VolumeFields &undisturbed_air() const; ///< As AirSetting::undisturbed.
  NestingHead nesting_head() const;
  void filter_poles(VolumeFields &variables) const;

  /// Gives the dry air its initial mass again. Returns the relative change.
  double restore_mass();

  /// The present state, made when it is first asked for.
  const AirFields &air() const;

  const AtmosphereSettings &settings;
  std::optional<DrivenProblem> driven;
  const AtmosphereProblem &problem;
  FieldTable table;
  Columns columns;
  AirTracers tracers;
  Background background;
  ColumnSites sites;
  AirSetting setting;
  std::optional<FormulaDriver> formulas;
  std::optional<OpenSides> sides;
  std::optional<Nudging> nudging;
  std::unique_ptr<DynamicalCore> core;
  std::optional<ColumnTransport<double>> transport; ///< In its place, if the wind is prescribed.
  std::optional<PhysicsCoupling> physics;
  std::optional<MovingFrame> frame;
  std::optional<PolarFilter> polar_filter;
  std::optional<AirGuard> guard; ///< From the start on, unless the wind is prescribed.

  double step_start = 0;
  double step_length = 0;
  mutable std::optional<AirFields> present_air;
  mutable VolumeFields undisturbed;
  mutable LastingSamples undisturbed_water;
  std::optional<AirResults> results;
};
} // namespace bora::internal
