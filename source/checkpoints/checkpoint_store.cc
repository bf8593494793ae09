#include "checkpoints/checkpoint_store.h"

#include <bora/base/errors.h>

#include "checkpoints/checkpoint_format.h"
#include "files/atomic_file.h"
#include "files/checksum.h"
#include "files/open_file.h"
#include "files/run_files.h"

#include <algorithm>
#include <limits>

namespace bora::internal
{
namespace fs = std::filesystem;

namespace
{
/// A rank reads at most two blocks more than its share.
constexpr std::size_t block_bytes = std::size_t{256} * 1024;
constexpr unsigned no_limit = std::numeric_limits<unsigned>::max();

void require_ascending(std::uint64_t key, std::uint64_t next_key)
{
  if (key >= next_key)
    throw std::logic_error("The keys of a checkpoint's cells must ascend.");
}

std::vector<CellBlock> write_piece(const fs::path &path, int rank, const std::vector<CellRecord> &cells)
{
  const OpenFile file(path, OpenFile::Access::replace);
  std::vector<CellBlock> blocks;
  std::uint64_t offset = 0;
  for (std::size_t next = 0; next < cells.size();) {
    const std::size_t first = next;
    std::string bytes;
    for (; next < cells.size() && bytes.size() < block_bytes; ++next) {
      if (next > 0)
        require_ascending(cells[next - 1].key, cells[next].key);
      checkpoint_format::append_cell(cells[next], bytes);
    }
    file.write(offset, bytes);
    blocks.push_back(
        {rank, checksum(bytes), offset, bytes.size(), next - first, cells[first].key, cells[next - 1].key});
    offset += bytes.size();
  }
  file.sync();
  return blocks;
}

Checkpoint describe(const CheckpointHeader &header, std::vector<CellBlock> own_blocks,
                    const Communicator &communicator)
{
  Checkpoint checkpoint;
  checkpoint.header = header;
  checkpoint.cells_per_rank.resize(communicator.size());
  // All ranks must give equally many, so some add empty blocks.
  own_blocks.resize(static_cast<std::size_t>(communicator.max(static_cast<double>(own_blocks.size()))));
  for (const CellBlock &block : communicator.all_gather(own_blocks)) {
    if (block.n_cells == 0)
      continue;
    if (!checkpoint.blocks.empty())
      require_ascending(checkpoint.blocks.back().last_key, block.first_key);
    checkpoint.blocks.push_back(block);
    checkpoint.cells_per_rank[block.rank] += block.n_cells;
  }
  return checkpoint;
}
} // namespace

CheckpointStore::CheckpointStore(fs::path run_folder, const Communicator &communicator)
    : folder(std::move(run_folder)), communicator(communicator)
{
}

void CheckpointStore::write(const CheckpointHeader &header, const std::vector<CellRecord> &cells)
{
  const unsigned index = latest_index(no_limit).value_or(0) + 1;
  try {
    communicator.on_root([&] { fs::create_directories(folder / run_files::checkpoint_folder); });
    std::vector<CellBlock> blocks;
    const int rank = communicator.rank();
    communicator.fail_together(
        [&] { blocks = write_piece(folder / run_files::checkpoint_piece(index, rank), rank, cells); });
    const Checkpoint checkpoint = describe(header, blocks, communicator);
    communicator.on_root([&] {
      write_atomically(folder / run_files::checkpoint_manifest(index),
                       checkpoint_format::encode_manifest(checkpoint));
    });
  } catch (const std::exception &) {
    remove_if([&](unsigned other) { return other == index; });
    throw;
  }
  const unsigned previous = last_good.value_or(index - 1);
  remove_if([&](unsigned other) { return other != index && other != previous; });
  last_good = index;
}

Checkpoint CheckpointStore::open()
{
  std::vector<std::string> warnings;
  for (auto index = latest_index(no_limit); index; index = latest_index(*index)) {
    try {
      Checkpoint checkpoint = open_checked(*index);
      checkpoint.warnings = warnings;
      last_good = index;
      return checkpoint;
    } catch (const InputError &) {
      throw;
    } catch (const std::runtime_error &fault) {
      warnings.push_back(text("Checkpoint ", *index, " cannot be used: ", fault.what(), "."));
    }
  }
  std::string message = text("There is no usable checkpoint in '", folder.string(), "'. ");
  for (const std::string &warning : warnings)
    message += warning + ' ';
  throw InputError(message + "Start the run anew with --overwrite.");
}

std::vector<CellRecord> CheckpointStore::read(const Checkpoint &checkpoint, std::uint64_t first,
                                              std::uint64_t last) const
{
  std::vector<CellRecord> cells;
  communicator.fail_together([&] {
    for (const CellBlock &block : checkpoint.blocks) {
      if (block.last_key < first || block.first_key > last)
        continue;
      const std::string bytes = read_block(checkpoint.index, block);
      for (std::string_view rest = bytes; !rest.empty();) {
        CellRecord cell = checkpoint_format::take_cell(rest);
        if (first <= cell.key && cell.key <= last)
          cells.push_back(std::move(cell));
      }
    }
  });
  return cells;
}

std::optional<unsigned> CheckpointStore::latest_index(unsigned below) const
{
  double latest = -1;
  communicator.on_root([&] {
    for (const auto &file : run_files::find_checkpoints(folder))
      if (file.index < below)
        latest = std::max<double>(latest, file.index);
  });
  latest = communicator.max(latest);
  return latest < 0 ? std::nullopt : std::optional(static_cast<unsigned>(latest));
}

Checkpoint CheckpointStore::open_checked(unsigned index) const
{
  const fs::path path = folder / run_files::checkpoint_manifest(index);
  std::string manifest;
  communicator.on_root([&] {
    if (!fs::exists(path))
      throw std::runtime_error(text("it is incomplete, for '", path.string(), "' is missing"));
    manifest = read_whole_file(path);
  });
  manifest = communicator.first_text(manifest);

  Checkpoint checkpoint;
  communicator.fail_together([&] {
    checkpoint = checkpoint_format::decode_manifest(manifest, path);
    checkpoint.index = index;
    const auto first_of = [&](int rank) { return checkpoint.blocks.size() * rank / communicator.size(); };
    for (std::size_t b = first_of(communicator.rank()); b < first_of(communicator.rank() + 1); ++b)
      read_block(index, checkpoint.blocks[b]);
  });
  return checkpoint;
}

std::string CheckpointStore::read_block(unsigned index, const CellBlock &block) const
{
  const fs::path path = folder / run_files::checkpoint_piece(index, block.rank);
  std::string bytes = OpenFile(path, OpenFile::Access::read).read(block.offset, block.bytes);
  if (bytes.size() != block.bytes)
    throw std::runtime_error(text("'", path.string(), "' is cut short"));
  if (checksum(bytes) != block.checksum)
    throw std::runtime_error(text("'", path.string(), "' is damaged"));
  return bytes;
}

void CheckpointStore::remove_if(const std::function<bool(unsigned)> &unwanted) const
{
  communicator.on_root([&] {
    for (const auto &file : run_files::find_checkpoints(folder))
      if (unwanted(file.index))
        fs::remove(file.path);
  });
}
} // namespace bora::internal
