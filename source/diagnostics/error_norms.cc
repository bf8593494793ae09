#include "diagnostics/error_norms.h"

#include <bora/base/errors.h>

#include "discretization/sites.h"
#include "input/field_input.h"
#include "process/exact_sum.h"

#include <algorithm>

namespace bora::internal
{
namespace
{
class ErrorSums
{
public:
  /// @p example gives the names.
  ErrorSums(const std::vector<Product> &products, std::vector<ExactValue> example)
      : example(std::move(example)), integrals(4 * this->example.size() + 1), maxima(2 * this->example.size())
  {
    for (const ExactValue &exact : this->example)
      rows.push_back(std::find_if(products.begin(), products.end(),
                                  [&](const Product &product) { return product.name == exact.product; }) -
                     products.begin());
  }

  /// Adds site @p s of the result of values_at().
  void add(const std::vector<std::vector<double>> &values, std::size_t s,
           const std::vector<ExactValue> &exact, double weight)
  {
    integrals.back() += weight;
    for (std::size_t f = 0; f < exact.size(); ++f) {
      const std::array<double, 2> sizes{std::abs(values[rows[f]][s] - exact[f].value),
                                        std::abs(exact[f].size)};
      for (std::size_t i = 0; i < 2; ++i) {
        integrals[4 * f + i] += weight * sizes[i];
        integrals[4 * f + 2 + i] += weight * sizes[i] * sizes[i];
        maxima[2 * f + i] = std::max(maxima[2 * f + i], sizes[i]);
      }
    }
  }

  std::vector<ErrorNorms> norms(const Communicator &ranks) const
  {
    const std::vector<double> sums = sum_over_ranks(ranks, integrals);
    const std::vector<double> largest = ranks.max(maxima);
    const auto of = [&](std::size_t f, std::size_t i) {
      return std::array{sums[4 * f + i] / sums.back(), std::sqrt(sums[4 * f + 2 + i] / sums.back()),
                        largest[2 * f + i]};
    };
    std::vector<AbsoluteNorms> result;
    for (std::size_t f = 0; f < example.size(); ++f)
      result.push_back({example[f].name, of(f, 0), of(f, 1)});
    return normalized(result);
  }

private:
  std::vector<ExactValue> example;
  std::vector<std::size_t> rows;
  std::vector<ExactSum> integrals; ///< For each field: |error|, |size|, error², size². Then the area.
  std::vector<double> maxima;
};

/// The share of the sphere that is nearer to a grid's row than to the others.
double row_weight(const std::vector<double> &latitudes, std::size_t row)
{
  const double south = row == 0 ? -pi / 2 : (latitudes[row - 1] + latitudes[row]) / 2;
  const double north = row + 1 == latitudes.size() ? pi / 2 : (latitudes[row] + latitudes[row + 1]) / 2;
  return (std::sin(north) - std::sin(south)) / 2;
}
} // namespace

std::vector<ErrorNorms> normalized(const std::vector<AbsoluteNorms> &fields)
{
  constexpr double round_off = 1e-12; // Of a wind in m/s or a temperature in K, or relative to the wind.
  const auto is_wind = [](const std::string &name) { return name == "u" || name == "v" || name == "w"; };
  std::array<double, 3> wind{};
  for (const AbsoluteNorms &field : fields)
    for (int n = 0; n < 3 && is_wind(field.name); ++n)
      wind[n] = std::hypot(wind[n], field.size[n]);

  std::vector<ErrorNorms> result;
  for (auto [name, error, size] : fields) {
    const double zero = is_wind(name) ? round_off * std::max(wind[2], 1.) : name == "theta" ? round_off : 0;
    std::string relative_to;
    if (size[2] <= zero) {
      const bool takes_wind = is_wind(name) && wind[2] > zero;
      relative_to = takes_wind ? "wind" : "unit";
      size = takes_wind ? wind : std::array{1., 1., 1.};
    }
    result.push_back({name, error[0] / size[0], error[1] / size[1], error[2] / size[2], relative_to});
  }
  return result;
}

std::vector<ErrorNorms> measure_errors(const std::vector<Product> &products, const ExactSolution &exact)
{
  const FieldList fields = fields_of(products);
  const Space &space = fields.front()->space();
  const std::vector<ExactValue> example = exact(space.chart(0).point({0, 0}));
  ErrorSums sums(products, example);
  const Rule &rule = gauss(space.max_degree() + 3);
  const std::size_t n = rule.nodes.size();
  space.communicator().fail_together([&] {
    for (int cell = 0; cell < space.n_cells() && !example.empty(); ++cell) {
      const std::vector<Site> sites = sites_in_cells(cell, cell + 1, rule.nodes);
      const std::vector<std::vector<double>> values = values_at(fields, sites);
      for (std::size_t s = 0; s < sites.size(); ++s) {
        double area = 0;
        space.chart(cell).position(sites[s].at, area);
        sums.add(values, s, exact(space.chart(cell).point(sites[s].at)),
                 area * rule.weights[s % n] * rule.weights[s / n]);
      }
    }
  });
  return sums.norms(space.communicator());
}

std::vector<ExactValue> shallow_water_values(const ShallowWaterValues &truth, double orography)
{
  return {{"h", "surface_height", truth.surface_height, truth.surface_height - orography},
          {"u", "u", truth.wind.u, truth.wind.u},
          {"v", "v", truth.wind.v, truth.wind.v}};
}

ReferenceSolution::ReferenceSolution(const std::string &file, double time, const Case &selected_case,
                                     const std::function<void(const std::string &)> &log)
{
  const auto *start = dynamic_cast<const StartFromFile *>(&selected_case);
  FieldRequest request = start != nullptr ? start->origin().matching({file}) : FieldRequest{file};
  // The date of an idealized case is a mere convention, which the file need not share.
  if (!request.date) {
    request.date = parse_date(selected_case.start_date());
    request.other_dates = FieldRequest::OtherDates::warned_of;
  }
  if (request.date) {
    request.date->date = real_date(request.date->date);
    request.date->date.second += time;
    request.date->period = DateChoice::Period::instant;
  }
  request.seconds = time;
  const DataFiles files = open_data_files({file});
  for (const auto &[name, quantity] :
       {std::pair("surface_height", Quantity::height), std::pair("u", Quantity::eastward_wind),
        std::pair("v", Quantity::northward_wind)}) {
    request.variable = name;
    request.quantity = quantity;
    request.default_units = convention(quantity).unit;
    const FileField<GlobalField> field = read_global_field(files, request);
    if (fields.empty())
      field.write_to(log);
    fields.push_back(field);
    if (fields.back().first_longitude != fields.front().first_longitude ||
        fields.back().latitudes != fields.front().latitudes ||
        fields.back().values.size() != fields.front().values.size())
      throw InputError(
          text(file, ": '", name, "' is not on the grid of 'surface_height'. A reference needs one grid."));
  }
}

std::vector<ErrorNorms> ReferenceSolution::measure_errors(const std::vector<Product> &products,
                                                          const ShallowWaterProblem &problem) const
{
  const Space &space = products.front().field.space();
  const GlobalField &surface = fields[0];
  const SiteFinder finder(space);
  std::vector<Site> sites;
  std::vector<std::size_t> indices;
  for (std::size_t i = 0; i < surface.values.size(); ++i)
    if (const std::optional<Site> site = finder.find(surface.place(i).up())) {
      sites.push_back(*site);
      indices.push_back(i);
    }

  const auto exact = [&](std::size_t i) {
    return shallow_water_values({surface.values[i], {fields[1].values[i], fields[2].values[i]}},
                                problem.orography(surface.place(i)));
  };
  ErrorSums sums(products, exact(0));
  const std::vector<std::vector<double>> values = values_at(fields_of(products), sites);
  for (std::size_t s = 0; s < sites.size(); ++s)
    sums.add(values, s, exact(indices[s]), row_weight(surface.latitudes, indices[s] / surface.n_longitudes));
  return sums.norms(space.communicator());
}
} // namespace bora::internal
