#pragma once

#include "fields/air_fields.h"

namespace bora::internal
{
/// A ColumnBlock that moves through the own columns of some air. It copies the fields that are asked for, so
/// schemes know neither the state's layout nor its precision.
class Block final : public ColumnBlock
{
public:
  /// Few enough columns for a scheme's fields to stay in the fastest caches.
  static constexpr int usual_width = 16;

  /// Of at most @p most_columns.
  explicit Block(const AirFields &air, int most_columns = usual_width);

  const int n_packs; ///< On each level.

  /// Moves to the first columns, or to the next. Returns whether there are any.
  bool load_next();

  /// The packs of a Nodal array over which it stands. The last block may have fewer than n_packs.
  std::size_t first_pack() const { return first; }
  int n_own_packs() const
  {
    return static_cast<int>(std::min<std::size_t>(n_packs, air.columns().n_packs() - first));
  }

  /// The pack of a @p view on level @p k, over the block's pack number @p p.
  template <typename Number>
  static auto &pack(const BlockView<Number> &view, int k, int p)
  {
    return *as_packs(&view(k, p * lanes));
  }

  /// Copies one of its views into a whole field.
  void scatter(BlockView<const double> view, VolumeField &field) const;

  /// Copies the tracers and stored fields that were written into a @p state.
  void store(AirState &state) const;

  const FieldTable &table() const { return air.table(); }

  /// Keeps the present views valid. The block then takes new memory for its next columns.
  std::shared_ptr<const void> share_memory() const { return memory; }

  bool has(std::string_view name) const override { return air.table().find(name) != nullptr; }
  BlockView<const double> read(std::string_view name) const override { return view_of(air.table()[name]); }
  BlockView<double> write(std::string_view name) override;

private:
  struct Buffer
  {
    Array<Pack> packs;
    bool is_loaded = false;
    bool is_changed = false;
  };

  struct Memory
  {
    Array<Pack> members;         ///< The values of ColumnBlock's views.
    std::vector<Buffer> buffers; ///< By the field's place in the table.
  };

  /// Beyond the last pack of the Nodal arrays, that one is repeated.
  std::size_t source(int p) const { return first + std::min(p, n_own_packs() - 1); }

  Buffer &buffer_of(const AirField &field) const;
  BlockView<const double> view_of(const AirField &field) const;
  void allocate();
  void load_sites();
  void load_air();

  const AirFields &air;
  std::size_t first = 0;
  bool has_begun = false;
  std::shared_ptr<Memory> memory;
};

/// A second base for a BlockPhysics whose calls cost much in themselves, as those of Python do.
class WideBlocks
{
public:
  /// Enough columns to hide that cost, while the fields still fit into the second cache.
  static constexpr int width = 256;

  virtual ~WideBlocks() = default;
};
} // namespace bora::internal
