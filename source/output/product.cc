#include "output/product.h"

#include <algorithm>

namespace bora::internal
{
FieldList fields_of(const std::vector<Product> &products)
{
  FieldList fields;
  for (const Product &product : products)
    fields.push_back(&product.field);
  return fields;
}

Product degree_product(const Space &space)
{
  Field field(space, Kind::pressure);
  for (int cell = 0; cell < space.n_cells(); ++cell)
    *field.cell(cell) = space.degree(cell);
  return {"degree", "1", "polynomial degree of the pressure", "", std::move(field)};
}

std::vector<FieldVariable> variables_of(const std::vector<Product> &products, const VariableChoice &choice)
{
  std::vector<FieldVariable> variables;
  for (const Product &product : products)
    if (choice.takes(product.name, true))
      variables.push_back({product.name, product.units, product.long_name, product.standard_name});
  return variables;
}

void sample_products(const std::vector<Product> &products, const std::vector<FieldVariable> &variables,
                     const std::vector<Site> &sites, std::vector<double> &layers)
{
  const std::vector<std::vector<double>> values = values_at(fields_of(products), sites);
  for (const FieldVariable &variable : variables) {
    const auto is_named = [&](const Product &product) { return product.name == variable.name; };
    const std::vector<double> &own =
        values[std::find_if(products.begin(), products.end(), is_named) - products.begin()];
    layers.insert(layers.end(), own.begin(), own.end());
  }
}
} // namespace bora::internal
