#include "models/air_results.h"

#include "files/run_files.h"
#include "models/field_writer.h"

namespace bora::internal
{
class AirResults::Writer : public ResultWriter
{
public:
  Writer(AirResults &results, NestingOutput nesting)
      : model(results.model), air(results.air), output(results.output), nesting(std::move(nesting))
  {
  }

  Writer(const Writer &) = delete;
  Writer &operator=(const Writer &) = delete;
  ~Writer() override { output.close(); }

  void follow_step(const StepReport &report) override
  {
    output.sample(model.time(), air());
    if (report.plan.nesting) {
      const Timings::Scope scope(model.timings, "output");
      nesting.write(model.time(), air());
    }
  }

  void write_fields() override { output.write_fields(model.time(), air()); }
  void write_solution(unsigned index) override { output.write_vtu(index, model.time(), air()); }
  void sync() override { output.sync(); }
  bool finish() override { return output.finish(); }

private:
  const Model &model;
  const AirSource &air;
  AirOutput &output;
  NestingOutput nesting;
};

AirResults::AirResults(const Model &model, const AirOutputParameters &settings, NestingHead head,
                       AirSource source)
    : model(model), head(std::move(head)), air(std::move(source)),
      output(settings, model.configuration.parameters, common_layout(model.configuration),
             model.configuration.output.grid, model.configuration.output.interval, model.variable_choice(),
             air()),
      stations(model.configuration.stations, model.configuration.parameters, model.variable_choice(), air()),
      writes_profiles(settings.profiles)
{
}

std::vector<ResultTable> AirResults::tables()
{
  if (!writes_profiles)
    return {};
  return {{run_files::profiles, stations.profile_columns(), [this] { return stations.profile_rows(air()); }}};
}

std::unique_ptr<ResultWriter> AirResults::make_writer(const std::filesystem::path &folder,
                                                      std::optional<double> resume_time)
{
  output.open(folder, air(), resume_time);
  if (const auto width = model.memory().find("zone width"); width != model.memory().end())
    head.zone_width = width->second;
  return std::make_unique<Writer>(*this,
                                  NestingOutput(folder, head, model.space.communicator(), resume_time));
}
} // namespace bora::internal
