#include "output/field_file.h"

#include "fields/field_names.h"
#include "support/scratch_files.h"

#include <netcdf.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cmath>
#include <numeric>
#include <random>

namespace bora::internal::output_test
{
struct FieldFiles : ScratchFiles
{
  FieldFiles()
  {
    layout.grid = OutputGrid::sphere(72, 36);
    layout.variables = {{"depth", "m", "depth"}, {"u", "m s-1", "eastward wind", "eastward_wind"}};
    layout.static_variables = {{"orography", "m", "height of the ground", "surface_altitude"}};
  }

  /// Each value is the time plus the number of its point.
  std::vector<double> rows(double time, unsigned first, unsigned count) const
  {
    std::vector<double> values(std::size_t{count} * layout.grid.columns.size);
    std::iota(values.begin(), values.end(), time + first * layout.grid.columns.size);
    return values;
  }

  void add_record(FieldFile &file, double time) const
  {
    if (file.needs_static_variables())
      file.write("orography", 0, rows(7, 0, 36));
    for (unsigned row = 0; row < 36; row += 12)
      for (const char *name : {"depth", "u"})
        file.write(name, row, rows(time, row, 12));
    file.commit(time);
  }

  std::vector<double> read(const char *name) const
  {
    int file = 0;
    int id = 0;
    int n_dimensions = 0;
    std::array<int, 3> dimensions{};
    EXPECT_EQ(nc_open(path.c_str(), NC_NOWRITE, &file), NC_NOERR);
    EXPECT_EQ(nc_inq_varid(file, name, &id), NC_NOERR);
    nc_inq_var(file, id, nullptr, nullptr, &n_dimensions, dimensions.data(), nullptr);
    std::size_t size = 1;
    for (int d = 0; d < n_dimensions; ++d) {
      std::size_t length = 0;
      nc_inq_dimlen(file, dimensions[d], &length);
      size *= length;
    }
    std::vector<double> values(size);
    EXPECT_EQ(nc_get_var_double(file, id, values.data()), NC_NOERR);
    nc_close(file);
    return values;
  }

  /// Checks that the times are 0, 1, 2, ... and that every record is whole.
  std::size_t whole_records() const
  {
    const std::vector<double> times = read("time");
    std::vector<double> expected;
    for (std::size_t i = 0; i < times.size(); ++i) {
      EXPECT_EQ(times[i], i);
      const std::vector<double> record = rows(static_cast<double>(i), 0, 36);
      expected.insert(expected.end(), record.begin(), record.end());
    }
    EXPECT_TRUE(read("depth") == expected && read("u") == expected && read("orography") == rows(7, 0, 36));
    return times.size();
  }

  FieldLayout layout;
  fs::path path = scratch / "fields.nc";
};

TEST_F(FieldFiles, ReadersSeeOnlyWholeRecords)
{
  {
    FieldFile file(path, layout);
    EXPECT_FALSE(fs::exists(path));
    add_record(file, 0);
    file.write("u", 0, rows(1, 0, 36));
    EXPECT_THROW(file.commit(1), std::logic_error);
    EXPECT_EQ(whole_records(), 1U);
  }
  EXPECT_EQ(whole_records(), 1U);
  EXPECT_EQ(read("lon").front(), 2.5);
  EXPECT_EQ(read("lat").back(), 87.5);
}

TEST_F(FieldFiles, ResumeDropsLaterRecordsAndRefusesAnotherLayout)
{
  {
    FieldFile file(path, layout);
    for (const double time : {0., 1., 1.5, 4.})
      add_record(file, time);
  }
  std::vector<FieldLayout> others(4, layout);
  others[0].grid.rows.size = 18;
  others[1].variables.pop_back();
  others[2].variables.back().name = "v";
  others[3].single_precision = true;
  for (const FieldLayout &other : others)
    EXPECT_TRUE(fails_with("fields.nc", [&] { FieldFile(path, other, 0.); }));
  EXPECT_EQ(read("time").size(), 4U);

  FieldFile file(path, layout, 1.);
  EXPECT_EQ(whole_records(), 2U);
  add_record(file, 2);
  EXPECT_EQ(whole_records(), 3U);
}

TEST_F(FieldFiles, AFullDiskLeavesWholeRecords)
{
  const std::size_t record_bytes = sizeof(double) * (2 * 72 * 36 + 1);
  for (const std::size_t room : {0UL, 100UL, record_bytes / 2, record_bytes - 1}) {
    {
      FieldFile file(path, layout);
      add_record(file, 0);
      EXPECT_TRUE(fails_on_full_disk(fs::file_size(path) + room, "fields.nc", [&] { add_record(file, 1); }));
    }
    EXPECT_EQ(whole_records(), 1U);
    FieldFile file(path, layout, 0.);
    add_record(file, 1);
    EXPECT_EQ(whole_records(), 2U);
  }
}

TEST_F(FieldFiles, KillsLeaveWholeRecords)
{
  std::mt19937 random(1);
  for (int attempt = 0; attempt < 20; ++attempt) {
    const int kept = fs::exists(path) ? static_cast<int>(whole_records() + 1) / 2 : 0;
    const pid_t writer = fork();
    ASSERT_GE(writer, 0);
    if (writer == 0) {
      FieldFile file(path, layout, kept - 1);
      for (int record = kept; record < kept + 50; ++record)
        add_record(file, record);
      _exit(0);
    }
    usleep(random() % 20000);
    kill(writer, SIGKILL);
    waitpid(writer, nullptr, 0);
    EXPECT_GE(fs::exists(path) ? static_cast<int>(whole_records()) : 0, kept);
  }
}

TEST_F(FieldFiles, ASliceOfFloatsHasMissingValuesUnderTheGround)
{
  layout.grid = OutputGrid::slice({2, -100, 100}, {2, 0, 10});
  layout.single_precision = true;
  FieldFile file(path, layout);
  file.write("orography", 0, {3, 0});
  file.write("depth", 0, {1, 1, 1, 1e300});
  file.write("u", 0, {std::nan(""), 0.1, 2, 3});
  file.commit(0);
  EXPECT_EQ(read("u"), (std::vector<double>{NC_FILL_FLOAT, 0.1F, 2, 3}));
  EXPECT_EQ(read("orography"), (std::vector<double>{3, 0}));
  EXPECT_EQ(read("x"), (std::vector<double>{-50, 50}));
  EXPECT_EQ(read("z"), (std::vector<double>{2.5, 7.5}));
}

TEST(TracerName, MustSuitCfAndBeFree)
{
  for (const char *name : {"q", "CO2", "cosine_bells"})
    EXPECT_EQ(tracer_name_fault(name), "");
  for (const char *name : {"", "2x", "_q", "a b", "a/b", "é", "Depth", "lat"})
    EXPECT_NE(tracer_name_fault(name), "") << name;
}
} // namespace bora::internal::output_test
