#pragma once

#include "process/communicator.h"

#include <cstdint>
#include <filesystem>
#include <optional>

namespace bora::internal
{
/// The part of a run's state that is the same on all ranks. Numbers come back bit for bit.
struct CheckpointHeader
{
  std::map<std::string, double> numbers;
  std::map<std::string, std::string> texts;
};

struct CellRecord
{
  std::uint64_t key = 0;
  int degree = 0;
  std::vector<double> values;
};

/// A run of cells in one rank's file, which can be read and checked by itself.
struct CellBlock
{
  int rank = 0;
  std::uint32_t checksum = 0;
  std::uint64_t offset = 0;
  std::uint64_t bytes = 0;
  std::uint64_t n_cells = 0;
  std::uint64_t first_key = 0;
  std::uint64_t last_key = 0;
};

/// A checkpoint that was found whole.
struct Checkpoint
{
  unsigned index = 0;
  CheckpointHeader header;
  std::vector<std::uint64_t> cells_per_rank; ///< Of the ranks that wrote it.
  std::vector<CellBlock> blocks;
  std::vector<std::string> warnings; ///< One for each later checkpoint that was passed over.
};

/// The last two checkpoints of a run. All functions but the constructor are collective, and fail on all
/// ranks together.
class CheckpointStore
{
public:
  static constexpr unsigned format_version = 1;

  CheckpointStore(std::filesystem::path run_folder, const Communicator &communicator);

  /// Keys ascend within @p cells and from rank to rank. The root's @p header is the one stored.
  void write(const CheckpointHeader &header, const std::vector<CellRecord> &cells);

  /// The latest checkpoint that is whole. None, or a newer format, is an InputError.
  Checkpoint open();

  /// The cells with keys from @p first to @p last inclusive, in order. None if first > last.
  std::vector<CellRecord> read(const Checkpoint &checkpoint, std::uint64_t first, std::uint64_t last) const;

private:
  std::optional<unsigned> latest_index(unsigned below) const;
  Checkpoint open_checked(unsigned index) const;
  std::string read_block(unsigned index, const CellBlock &block) const;
  void remove_if(const std::function<bool(unsigned index)> &unwanted) const;

  std::filesystem::path folder;
  Communicator communicator;
  std::optional<unsigned> last_good; ///< The one to keep beside the next, rather than a damaged later one.
};
} // namespace bora::internal
