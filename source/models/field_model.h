#pragma once

#include "simulation/stations.h"
#include "simulation/stepping_model.h"
#include "tracers/tracers.h"
#include "transport/advection.h"

namespace bora::internal
{
/**
 * A model in two dimensions, whose state is Fields. It brings the scheme, tracers, the mass fixer,
 * adaptivity, stations and the output files. A derived class brings the equations and names the fields for
 * output.
 */
class FieldModel : public SteppingModel<Field>
{
public:
  explicit FieldModel(const ModelSetup &setup);

  void start() override;
  double stable_step() const override { return scheme->stable_step(state); }

  NamedValues invariants() const override;
  CourantRates courant_rates() const override;
  int n_fields(Kind kind) const override;
  std::vector<ErrorNorms> errors() const override;

  std::vector<FieldSpec> fields() const override;
  NodalField values(const std::string &name) const override;
  void set_values(const std::map<std::string, NodalField> &changes) override;

  /// The changing ones, then `degree` and `orography`.
  std::vector<Product> products(int level) const override;
  void prepare_output() override;
  std::unique_ptr<ResultWriter> make_writer(const std::filesystem::path &folder,
                                            std::optional<double> resume_time) override;
  std::vector<std::string> station_columns() const override { return stations.value().columns(); }
  std::vector<double> station_row() override;

  std::vector<WatchedField> watched_fields() const override;
  std::vector<std::array<Field, 2>> steering_winds() const override;
  CellData take_apart(const std::vector<int> &degrees) const override;
  void put_together(const CellData &cells) override;
  void before_change() override { add_ground(1); }
  void after_change() override { add_ground(-1); }

protected:
  virtual Equations &equations() const = 0;

  /// The fields for output, without the tracers.
  virtual std::vector<Product> own_products() const = 0;

  /// What the products should now be at a point, as far as that is known. Vectors have their components along
  /// Domain::directions().
  virtual std::vector<ExactValue> exact_values(const Vector3 & /*point*/) const { return {}; }

  /// The height of the ground (m) under a point.
  virtual double orography(const Vector3 & /*point*/) const { return 0; }

  /// By default the semi-Lagrangian scheme, for which the equations must be DynamicEquations.
  virtual std::unique_ptr<Scheme> make_scheme();

  /// What carries the fields in that scheme: by default the split rule.
  virtual std::unique_ptr<Advection<Field>> make_advection();

  /// Limits the variables: of the initial state, and after each step.
  virtual void limit() {}

  Step try_step(double length) override { return tracers->advance(*scheme, state, length); }
  void check(const State &candidate) const override;
  double error_of(const Step &step) const override;
  double finish_step() override;

  Transport transport;
  std::unique_ptr<Tracers> tracers;

private:
  void add_ground(double factor);

  /// The own products and the tracers.
  std::vector<Product> changing_products() const;

  /// Where the state has the field of that @p name: among the variables, and then the tracers.
  std::optional<std::size_t> place_in_state(const std::string &name) const;

  std::unique_ptr<Scheme> scheme;
  std::vector<FieldVariable> at_stations;
  std::optional<Stations> stations;
};
} // namespace bora::internal
