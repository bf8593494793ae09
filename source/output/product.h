#pragma once

#include "discretization/field.h"

#include <string>

namespace bora::internal
{
/// A field for output.
struct Product
{
  std::string name;
  std::string units; ///< As UDUNITS spells them.
  std::string long_name;
  std::string standard_name; ///< From the CF table, or empty.
  Field field;
};

inline FieldList fields_of(const std::vector<Product> &products)
{
  FieldList fields;
  for (const Product &product : products)
    fields.push_back(&product.field);
  return fields;
}
} // namespace bora::internal
