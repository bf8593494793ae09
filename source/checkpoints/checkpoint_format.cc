#include "checkpoints/checkpoint_format.h"

#include <bora/base/errors.h>

#include "files/checksum.h"

#include <charconv>
#include <cstring>

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "Cells are stored as little-endian bytes.");

namespace bora::internal::checkpoint_format
{
namespace
{
/// Every format begins so and is sealed alike, which lets any Bora tell a newer format from damage.
constexpr std::string_view signature = "Bora checkpoint, format ";

/// The manifest's words have the layout of a Boost text archive. Boost's own reader would trust the counts in
/// them, and ask for any amount of memory.
class Writer
{
public:
  static constexpr bool reads = false;

  template <typename Number>
  void word(const Number &number)
  {
    stream << number << ' ';
  }
  void word(const std::string &words) { stream << words.size() << ' ' << words << ' '; }

  /// Numbers are stored as their bits, so that NaN and infinity come back too.
  void word(const double &number)
  {
    std::uint64_t bits = 0;
    std::memcpy(&bits, &number, sizeof bits);
    word(bits);
  }

  std::ostringstream stream;
};

class Reader
{
public:
  static constexpr bool reads = true;

  Reader(std::string_view rest, std::string damaged) : rest(rest), damaged(std::move(damaged)) {}

  template <typename Number>
  void word(Number &number)
  {
    const auto [stop, fault] = std::from_chars(rest.data(), rest.data() + rest.size(), number);
    require(fault == std::errc());
    skip(stop - rest.data());
  }

  void word(std::string &words)
  {
    std::size_t length = 0;
    word(length);
    require(length <= rest.size());
    words = rest.substr(0, length);
    skip(length);
  }

  void word(double &number)
  {
    std::uint64_t bits = 0;
    word(bits);
    std::memcpy(&number, &bits, sizeof bits);
  }

private:
  void require(bool is_sound) const
  {
    if (!is_sound)
      throw std::runtime_error(damaged);
  }

  /// With the blank that follows.
  void skip(std::size_t length) { rest.remove_prefix(std::min(length + 1, rest.size())); }

  std::string_view rest;
  std::string damaged;
};

template <typename Archive, typename... Words>
void words(Archive &archive, Words &&...each)
{
  (archive.word(each), ...);
}

template <typename Archive, typename Value>
void item(Archive &archive, std::pair<std::string, Value> &entry)
{
  words(archive, entry.first, entry.second);
}

template <typename Archive>
void item(Archive &archive, CellBlock &block)
{
  words(archive, block.rank, block.checksum, block.offset, block.bytes, block.n_cells, block.first_key,
        block.last_key);
}

template <typename Archive>
void item(Archive &archive, std::uint64_t &number)
{
  archive.word(number);
}

/// Two zeros stand before a list of anything but numbers, and before its first item.
template <typename Archive, typename Item>
void list(Archive &archive, std::vector<Item> &items)
{
  if (std::is_class_v<Item>)
    words(archive, 0, 0);
  std::size_t count = items.size();
  words(archive, count, 0);
  if (std::is_class_v<Item> && count > 0)
    words(archive, 0, 0);
  for (std::size_t i = 0; i < count; ++i)
    item(archive, Archive::reads ? items.emplace_back() : items[i]);
}

template <typename Archive, typename Value>
void list(Archive &archive, std::map<std::string, Value> &named)
{
  std::vector<std::pair<std::string, Value>> items(named.begin(), named.end());
  list(archive, items);
  named.insert(items.begin(), items.end());
}

template <typename Archive>
void manifest(Archive &archive, Checkpoint &checkpoint)
{
  list(archive, checkpoint.header.numbers);
  list(archive, checkpoint.header.texts);
  list(archive, checkpoint.cells_per_rank);
  list(archive, checkpoint.blocks);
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
  Writer writer;
  writer.stream << signature << CheckpointStore::format_version << '\n';
  Checkpoint copy = checkpoint;
  manifest(writer, copy);
  return sealed(writer.stream.str());
}

Checkpoint decode_manifest(const std::string &bytes, const std::filesystem::path &path)
{
  const std::string contents = unsealed(bytes).value_or("");
  const std::string damaged = text("'", path.string(), "' is damaged");
  if (contents.rfind(signature, 0) != 0)
    throw std::runtime_error(damaged);
  Reader reader(std::string_view(contents).substr(signature.size()), damaged);
  unsigned version = 0;
  reader.word(version);
  if (version > CheckpointStore::format_version)
    throw InputError(text("'", path.string(), "' has format ", version,
                          ", and this Bora reads formats up to ", CheckpointStore::format_version,
                          ". Resume it with the Bora that wrote it."));

  Checkpoint checkpoint;
  manifest(reader, checkpoint);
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
