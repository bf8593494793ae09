#include "checkpoints/checkpoint_format.h"

#include <bora/base/errors.h>

#include "files/checksum.h"

#include <boost/archive/text_iarchive.hpp>
#include <boost/archive/text_oarchive.hpp>
#include <boost/serialization/map.hpp>
#include <boost/serialization/string.hpp>
#include <boost/serialization/vector.hpp>

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "Cells are stored as little-endian bytes.");

namespace boost::serialization
{
template <typename Archive>
void serialize(Archive &archive, bora::internal::CellBlock &block, unsigned /*version*/)
{
  archive &block.rank &block.checksum &block.offset &block.bytes;
  archive &block.n_cells &block.first_key &block.last_key;
}
} // namespace boost::serialization

namespace bora::internal::checkpoint_format
{
namespace
{
/// Every format begins so and is sealed alike, which lets any Bora tell a newer format from damage.
constexpr std::string_view signature = "Bora checkpoint, format ";

/// Boost's own header would make an older Boost refuse what a newer one wrote.
constexpr unsigned archive_flags = boost::archive::no_header;

/// Numbers are stored as their bits, since a text archive cannot read back NaN or infinity.
template <typename To, typename From>
std::map<std::string, To> with_same_bits(const std::map<std::string, From> &numbers)
{
  static_assert(sizeof(To) == sizeof(From));
  std::map<std::string, To> converted;
  for (const auto &[name, number] : numbers)
    std::memcpy(&converted[name], &number, sizeof(To));
  return converted;
}

struct CellHead
{
  std::uint64_t key;
  std::int32_t degree;
  std::uint32_t n_values;
};

template <typename Item>
void append(const Item *items, std::size_t count, std::string &bytes)
{
  bytes.append(reinterpret_cast<const char *>(items), count * sizeof(Item));
}

template <typename Item>
std::vector<Item> take(std::size_t count, std::string_view &bytes)
{
  if (count > bytes.size() / sizeof(Item))
    throw std::runtime_error("A cell of the checkpoint is cut short.");
  std::vector<Item> items(count);
  bytes.remove_prefix(bytes.copy(reinterpret_cast<char *>(items.data()), count * sizeof(Item)));
  return items;
}
} // namespace

std::string encode_manifest(const Checkpoint &checkpoint)
{
  std::ostringstream stream;
  stream << signature << CheckpointStore::format_version << '\n';
  const auto bits = with_same_bits<std::uint64_t>(checkpoint.header.numbers);
  boost::archive::text_oarchive(stream, archive_flags)
      << bits << checkpoint.header.texts << checkpoint.cells_per_rank << checkpoint.blocks;
  return sealed(stream.str());
}

Checkpoint decode_manifest(const std::string &bytes, const std::filesystem::path &path)
{
  const std::string contents = unsealed(bytes).value_or("");
  if (contents.rfind(signature, 0) != 0)
    throw std::runtime_error(text("'", path.string(), "' is damaged"));
  std::istringstream stream(contents.substr(signature.size()));
  unsigned version = 0;
  stream >> version;
  if (version > CheckpointStore::format_version)
    throw InputError(text("'", path.string(), "' has format ", version,
                          ", and this Bora reads formats up to ", CheckpointStore::format_version,
                          ". Resume it with the Bora that wrote it."));

  Checkpoint checkpoint;
  std::map<std::string, std::uint64_t> bits;
  boost::archive::text_iarchive(stream, archive_flags) >> bits >> checkpoint.header.texts >>
      checkpoint.cells_per_rank >> checkpoint.blocks;
  checkpoint.header.numbers = with_same_bits<double>(bits);
  return checkpoint;
}

void append_cell(const CellRecord &cell, std::string &bytes)
{
  const CellHead head{cell.key, cell.degree, static_cast<std::uint32_t>(cell.values.size())};
  append(&head, 1, bytes);
  append(cell.values.data(), cell.values.size(), bytes);
}

CellRecord take_cell(std::string_view &bytes)
{
  const CellHead head = take<CellHead>(1, bytes).front();
  return {head.key, head.degree, take<double>(head.n_values, bytes)};
}
} // namespace bora::internal::checkpoint_format
