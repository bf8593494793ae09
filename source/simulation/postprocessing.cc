#include "simulation/postprocessing.h"

#include <bora/base/errors.h>

namespace bora::internal
{
std::vector<std::string> postprocessor_columns(const Configuration &configuration)
{
  std::vector<std::string> names;
  for (const auto &[name, postprocessor] : configuration.plugins.postprocessors.chosen())
    for (const std::string &column : postprocessor->columns())
      names.push_back(text(name, '.', column));
  return names;
}

std::vector<double> postprocess(const Model &model, const std::filesystem::path &folder)
{
  const auto chosen = model.configuration.plugins.postprocessors.chosen();
  if (chosen.empty())
    return {};
  const Snapshot snapshot(model);
  std::vector<double> row;
  for (const auto &[name, postprocessor] : chosen) {
    const std::vector<double> numbers = postprocessor->process(snapshot, folder);
    const std::size_t n_columns = postprocessor->columns().size();
    const Communicator &ranks = model.space.communicator();
    if (ranks.max(ranks.is_root() && numbers.size() != n_columns ? 1 : 0) > 0)
      throw std::logic_error(text("The postprocessor '", name, "' must return one number for each of its ",
                                  n_columns, " columns."));
    row.insert(row.end(), numbers.begin(), numbers.end());
  }
  return row;
}
} // namespace bora::internal
