#include "models/air_results.h"

#include "models/field_writer.h"

namespace bora::internal
{
class AirResults::Writer : public ResultWriter
{
public:
  explicit Writer(AirResults &results) : model(results.model), air(results.air), output(results.output) {}

  void follow_step(const StepReport & /*report*/) override { output.sample(model.time(), air()); }
  void write_fields() override { output.write_fields(model.time(), air()); }
  void write_solution(unsigned index) override { output.write_vtu(index, model.time(), air()); }
  void sync() override { output.sync(); }
  bool finish() override { return output.finish(); }

private:
  const Model &model;
  const AirSource &air;
  AirOutput &output;
};

AirResults::AirResults(const Model &model, const AirOutputParameters &settings, AirSource source)
    : model(model), air(std::move(source)),
      output(settings, model.configuration.parameters, common_layout(model.configuration),
             model.configuration.output.grid, model.configuration.output.interval, model.variable_choice(),
             air()),
      stations(model.configuration.stations, model.configuration.parameters, model.variable_choice(), air())
{
}

std::unique_ptr<ResultWriter> AirResults::make_writer(const std::filesystem::path &folder,
                                                      std::optional<double> resume_time)
{
  output.open(folder, air(), resume_time);
  return std::make_unique<Writer>(*this);
}
} // namespace bora::internal
