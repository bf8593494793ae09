#pragma once

#include <bora/physics/field_registry.h>

namespace bora::internal
{
/// A field at the surface, with sharp edges.
inline FieldSpec surface_map(FieldSpec labels, Range bounds = {}, bool is_written = true)
{
  labels.bounds = bounds;
  labels.is_written = is_written;
  labels.has_sharp_edges = true;
  return labels;
}

/// The same @p field, as a sum since the start.
inline FieldSpec summed(FieldSpec field)
{
  field.over_time = FieldSpec::OverTime::sum;
  return field;
}

/// The same @p field, but made by @p derive when it is wanted.
inline FieldSpec derived(FieldSpec field, decltype(FieldSpec::derive) derive)
{
  field.life = FieldSpec::Life::derived;
  field.derive = std::move(derive);
  return field;
}

/// Keeps each number of a @p Record in a stored field at the surface.
template <typename Record>
class SurfaceNumbers
{
public:
  struct Entry
  {
    double Record::*member;
    FieldSpec field;
  };

  /// Those of one block.
  class Views
  {
  public:
    Views(const std::vector<Entry> &entries, ColumnBlock &block)
    {
      for (const Entry &entry : entries)
        views.emplace_back(entry.member, block.write(entry.field.name));
    }

    Record load(int column) const
    {
      Record record{};
      for (const auto &[member, view] : views)
        record.*member = view[column];
      return record;
    }

    void store(const Record &record, int column) const
    {
      for (const auto &[member, view] : views)
        view[column] = record.*member;
    }

  private:
    std::vector<std::pair<double Record::*, BlockView<double>>> views;
  };

  SurfaceNumbers(std::initializer_list<Entry> entries) : entries(entries) {}

  /// They start as the numbers of the @p first record, unless the case knows better.
  void declare(FieldRegistry &fields, const Record &first = {}) const
  {
    for (const Entry &entry : entries) {
      FieldSpec field = entry.field;
      field.initial = [value = first.*entry.member](const Location &, double) { return value; };
      fields.declare(field);
    }
  }

  const std::vector<Entry> &all() const { return entries; }
  Views in(ColumnBlock &block) const { return {entries, block}; }

private:
  std::vector<Entry> entries;
};
} // namespace bora::internal
