#pragma once

#include "discretization/sites.h"
#include "output/field_layout.h"
#include "output/variable_choice.h"

namespace bora::internal
{
/// A two-dimensional field, or one level of a three-dimensional one, under its name in the results.
struct Product
{
  std::string name;
  std::string units; ///< As UDUNITS spells them.
  std::string long_name;
  std::string standard_name; ///< From the CF table, or empty.
  Field field;
};

FieldList fields_of(const std::vector<Product> &products);

/// Each cell's degree.
Product degree_product(const Space &space);

/// Those of the @p products that a @p choice takes.
std::vector<FieldVariable> variables_of(const std::vector<Product> &products, const VariableChoice &choice);

/// Appends the values of the @p variables at the @p sites, one variable after another.
void sample_products(const std::vector<Product> &products, const std::vector<FieldVariable> &variables,
                     const std::vector<Site> &sites, std::vector<double> &layers);
} // namespace bora::internal
