#include "output/air_output.h"

#include "files/run_files.h"
#include "output/vtu_output.h"

namespace bora::internal
{
AirOutput::AirOutput(const AirOutputParameters &settings, const Parameters &parameters,
                     FieldLayout attributes, const std::vector<int> &counts, double interval,
                     VariableChoice choice, const AirFields &initial)
    : settings(settings),
      layout(std::move(attributes)), sampling{settings.mean_start,
                                              settings.mean_interval > 0 ? settings.mean_interval : interval},
      choice(std::move(choice))
{
  layout.grid.levels = settings.levels(parameters, counts, initial);
  layout.planet_radius = layout.grid.on_sphere ? initial.space().domain().scale() : 0;
}

void AirOutput::open(const std::filesystem::path &run_folder, const AirFields &air,
                     std::optional<double> resume_time)
{
  folder = run_folder;
  // Opening a file drops its later records, so whatever can be refused comes first.
  if (resume_time && settings.takes_means())
    MeanOutput::require_match(air, folder / run_files::means, layout, choice);
  FieldLayout filled = layout;
  filled.variables = air_variables(air.table(), choice,
                                   layout.grid.levels.are_pressures ? usual_in::pressure_levels
                                   : layout.grid.on_sphere          ? usual_in::global_heights
                                                                    : usual_in::box);
  filled.grid = with_soil(layout.grid, air.table(), filled.variables);
  fields.emplace(air.space(), folder / run_files::fields, std::move(filled), resume_time);
  if (settings.takes_means())
    means.emplace(air, folder / run_files::means, layout, choice, sampling, resume_time);
  if (air.setting.moves)
    ground.emplace(air, folder, layout, resume_time);
}

void AirOutput::write_fields(double time, const AirFields &air)
{
  const bool extrapolates = settings.below_ground == AirOutputParameters::BelowGround::extrapolated;
  AirColumn column(air, names_of(fields->variables()));
  fields->write(time, [&](const std::vector<Site> &sites, std::vector<double> &layers) {
    sample_levels(column, sites, fields->variables(), fields->grid(), extrapolates, layers);
  });
  if (ground)
    ground->save();
}

void AirOutput::write_vtu(unsigned index, double time, const AirFields &air) const
{
  const double automatic = std::max(1., layout.planet_radius / 10 / air.vertical().lid());
  internal::write_vtu(folder, index, time, air, air_variables(air.table(), choice, usual_in::stations),
                      settings.exaggeration > 0 ? settings.exaggeration : automatic);
}

void AirOutput::sample(double time, const AirFields &air)
{
  if (means && means->is_due(time))
    means->add_sample(time, air);
  if (ground)
    ground->follow(air);
}

void AirOutput::close()
{
  fields.reset();
  means.reset();
  ground.reset();
}

void AirOutput::sync()
{
  fields->sync();
  if (means)
    means->save();
  if (ground)
    ground->save();
}
} // namespace bora::internal
