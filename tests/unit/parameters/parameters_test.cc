#include "parameters/parameter_set.h"
#include "support/refusal.h"
#include "text/spelling.h"

#include <cmath>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <map>
#include <random>

namespace
{
using namespace bora;
using internal::replaced;
namespace fs = std::filesystem;

struct Experiment
{
  enum class Scheme
  {
    tr_bdf2,
    crank_nicolson
  };

  Experiment()
  {
    parameters.section().add("Title", title, "A name | for the run.");
    const auto wind = parameters.section("Case").subsection("Wind");
    wind.add("Wind speed", speed, any_number, "In m/s.");
    const auto mesh = parameters.section("Mesh");
    mesh.add_choice("Type", type, {"cubed-sphere", "slice"}, "The mesh.");
    mesh.add("Cells", cells, {1, 1000}, "Cells in each direction.");
    mesh.add("Degree", degree, {1, 10}, "Of the polynomials.");
    mesh.add("Mass fixer", fixer, "Whether to restore the mass.");
    mesh.add_path("File", file, "A mesh file.");
    const auto time = parameters.section("Time");
    time.add_choice("Scheme", scheme, {"TR-BDF2", "Crank-Nicolson"}, "The scheme.");
    time.add_duration("Step", step, positive, "The step.");
  }
  explicit Experiment(const Assignments &assignments) : Experiment() { parameters.apply(assignments); }
  explicit Experiment(const std::string &content) : Experiment(read_parameter_text(content, "run.prm")) {}

  Parameters parameters;
  std::string title;
  double speed = 20;
  std::string type = "slice";
  std::vector<int> cells{16};
  int degree = 4;
  bool fixer = true;
  std::string file;
  Scheme scheme = Scheme::tr_bdf2;
  double step = 900;
};

const std::string plain_file = R"(# An experiment
set Title = Bora
subsection Case
  subsection Wind
    set Wind speed = 1e-3 # slow
  end
end
subsection Mesh
  set Type = cubed-sphere
  set Cells = 60, 30
  set Degree = 7
  set Mass fixer = false
  set File = /my meshes/a b.msh
end
subsection Time
  set Scheme = Crank-Nicolson
  set Step = 2 h
end
)";

void expect_refused(const std::string &content, std::initializer_list<std::string> parts)
{
  expect_refusal([&] { const Experiment experiment(content); }, parts);
}

/// The characters of @p latin1 in units of @p width bytes, which makes UTF-16 or UTF-32.
std::string widened(const std::string &latin1, int width, bool big_endian, bool marked)
{
  std::string bytes;
  const auto put = [&](unsigned code) {
    for (int i = 0; i < width; ++i)
      bytes += static_cast<char>(code >> (8 * (big_endian ? width - 1 - i : i)));
  };
  if (marked)
    put(0xFEFF);
  for (const unsigned char c : latin1)
    put(c);
  return bytes;
}

class ParameterFiles : public testing::Test
{
protected:
  void SetUp() override
  {
    std::string name = fs::canonical(fs::temp_directory_path()) / "bora #1 XXXXXX";
    ASSERT_NE(mkdtemp(name.data()), nullptr);
    folder = name;
  }
  void TearDown() override { fs::remove_all(folder); }

  std::string write(const std::string &name, const std::string &content) const
  {
    fs::create_directories((folder / name).parent_path());
    std::ofstream(folder / name) << content;
    return folder / name;
  }

  fs::path folder;
};

TEST(Parameters, ReachTheirVariables)
{
  const Experiment run(plain_file);
  EXPECT_EQ(run.title, "Bora");
  EXPECT_EQ(run.speed, 1e-3);
  EXPECT_EQ(run.type, "cubed-sphere");
  EXPECT_EQ(run.cells, (std::vector{60, 30}));
  EXPECT_EQ(run.degree, 7);
  EXPECT_FALSE(run.fixer);
  EXPECT_EQ(run.file, "/my meshes/a b.msh");
  EXPECT_EQ(run.scheme, Experiment::Scheme::crank_nicolson);
  EXPECT_EQ(run.step, 7200);
}

TEST(Parameters, AnyMixOfSpellingsGivesTheSameValues)
{
  const std::vector<std::vector<std::string>> spellings{
      {"= Bora", "=Bora", "= \"Bora\"", "= 'Bora' # it's \"quoted\"", "= Bo\\\n  ra"},
      {"1e-3", "1d-3", "1.D-03", "+.001", "'1E-3'"},
      {"60, 30", "60x30", "60 X 30", "60 30", "\"60,30\""},
      {"= 7", "= 7.0", "=7", "= +7"},
      {"false", "No", ".FALSE.", "off"},
      {"/my meshes/a b.msh", "\"/my meshes/a b.msh\"", "/my meshes/./a b.msh"},
      {"2 h", "7200", "2h", "120 min", "7.2d3 s", "2 Hours"},
      {"cubed-sphere", "Cubed-Sphere"},
      {"Crank-Nicolson", "crank-nicolson"},
      {"Wind speed", "wind   SPEED", "Wind\tspeed"},
      {"subsection Time", "SUBSECTION\ttime # = when"},
      {"set ", "SET\t", "Set  "},
      {"end\n", "End\n\n", "END # done\n"},
      {"# An experiment", "# L\xE4uter's exp\xE9rience", "# C:\\", ""},
      {"\n", "\r\n", "\r", " \t\n"}};
  const Settings expected = Experiment(plain_file).parameters.values();
  std::mt19937 random(1);
  for (int trial = 0; trial < 300; ++trial) {
    std::string content = plain_file;
    for (const auto &ways : spellings)
      content = replaced(content, ways[0], ways[random() % ways.size()]);
    const bool big_endian = random() % 2 == 0;
    const std::vector<std::string> encodings{
        content, "\xEF\xBB\xBF" + content, widened(content, 2, big_endian, true),
        widened(content, 2, big_endian, false), widened(content, 4, big_endian, true)};
    ASSERT_EQ(Experiment(encodings[random() % encodings.size()]).parameters.values(), expected) << content;
  }
}

TEST(Parameters, AcceptTheCharactersOfWordProcessors)
{
  const Experiment run("set\u00A0Title = \u201CLäuter #2\u201D\nset Case/Wind/Wind speed = \u22125\u00A0\n"
                       "set Mesh/Cells = 6\u00D73");
  EXPECT_EQ(run.title, "Läuter #2");
  EXPECT_EQ(run.speed, -5);
  EXPECT_EQ(run.cells, (std::vector{6, 3}));
  EXPECT_EQ(Experiment(widened("set Title = L\xE4uter", 2, false, true)).title, "Läuter");
}

TEST(Parameters, DurationsAreExact)
{
  for (const auto &[words, seconds] :
       {std::pair{"1.1 h", 3960.}, {"1d", 86400.}, {"1d-1", 0.1}, {"1d1 d", 864000.}, {"0.7 days", 60480.}})
    EXPECT_EQ(Experiment(text("set Time/Step = ", words)).step, seconds) << words;
}

TEST(Parameters, ListingRepeatsAnyValuesExactly)
{
  const std::vector<std::string> pieces{"#",  "\\", "\"", "'", "{",      "}",     " ",
                                        "\t", "=",  "ä",  "x", "\u201C", "\u00A0"};
  std::mt19937_64 random(2);
  const auto any_text = [&] {
    std::string words;
    for (auto length = random() % 7; length > 0; --length)
      words += pieces[random() % pieces.size()];
    return words;
  };
  for (int trial = 0; trial < 500; ++trial) {
    const double number =
        std::ldexp(static_cast<double>(random() | 1), static_cast<int>(random() % 160) - 120);
    std::ostringstream digits;
    digits.precision(17);
    digits << number;
    const std::string title = any_text();
    const Experiment first(to_assignments({{"Title", title},
                                           {"Mesh/File", any_text()},
                                           {"Case/Wind/Wind speed", "-" + digits.str()},
                                           {"Time/Step", digits.str()}}));
    const Experiment second(first.parameters.as_prm());
    ASSERT_EQ(second.title, title);
    ASSERT_EQ(second.file, first.file);
    ASSERT_EQ(second.speed, -number);
    ASSERT_EQ(second.step, number);
    ASSERT_EQ(second.parameters.as_prm(), first.parameters.as_prm());
  }
}

TEST(Parameters, DamagedFilesAreReadOrRefusedByName)
{
  const std::string noise = std::string("#\\\"'=/, \n\xFF\xC3x1") + '\0';
  std::mt19937 random(3);
  int refusals = 0;
  for (int trial = 0; trial < 1000; ++trial) {
    std::string content = plain_file;
    for (int edit = 0; edit < 2; ++edit) {
      const auto place = random() % content.size();
      const auto dropped = random() % 3;
      content.replace(place, dropped, 1, noise[random() % noise.size()]);
    }
    try {
      const Experiment run(content);
      ASSERT_EQ(Experiment(run.parameters.as_prm()).parameters.values(), run.parameters.values()) << content;
    } catch (const InputError &error) {
      ASSERT_EQ(std::string(error.what()).rfind("run.prm", 0), 0) << error.what();
      ++refusals;
    }
  }
  EXPECT_GT(refusals, 0);
}

TEST(Parameters, AnySlipInANameFindsTheRightOne)
{
  for (const auto &[path, value] : Experiment().parameters.values())
    for (std::size_t i = 0; i < path.size(); ++i)
      for (const auto &slip : {std::string(path).erase(i, 1), std::string(path).insert(i, "q")})
        if (internal::folded(slip) != internal::folded(path))
          expect_refused(text("\nset ", slip, " = 1"),
                         {"run.prm, line 2", text("nearest parameter is '", path)});
  expect_refused("subsection Tme\n\nset Step = 1\nend", {"line 1", "no subsection 'Tme'", "'Time/Step'"});
  expect_refused("subsection Time\nset Degree = 1\nend", {"line 2", "'Mesh/Degree'"});
}

TEST(Parameters, FaultsNameTheirPlaceAndCause)
{
  expect_refused("set Time/Step = 1\nsubsection time\nset STEP = 2\nend", {"line 3", "twice", "line 1"});
  expect_refused("set Case/Wind/Wind speed = 0,5", {"line 1", "Wind speed", "decimal comma"});
  expect_refused("set Time/Step = 1,5 h", {"decimal comma"});
  expect_refused("set Time/Step = 0", {"above 0 s"});
  expect_refused("set Time/Step = 10 m", {"'m' is not a unit"});
  expect_refused("set Time/Step = 1 h 30 min", {"not a duration"});
  expect_refused("set Time/Step = 1e308 days", {"out of range"});
  expect_refused("set Mesh/Degree = 11", {"from 1 to 10"});
  expect_refused("set Mesh/Degree = 2.5", {"whole number"});
  expect_refused("set Mesh/Degree =", {"missing"});
  expect_refused("set Mesh/Cells = 60,,30", {"60x30"});
  expect_refused("set Mesh/Mass fixer = maybe", {"true or false"});
  expect_refused("set Mesh/Type = cubed_sphere", {"nearest is 'cubed-sphere'"});
  for (const char *number : {"nan", "inf", "1e999", "20 m/s", "0x10", "+-1"})
    expect_refused(text("set Case/Wind/Wind speed = ", number), {"not a finite number"});
  expect_refused("set Title = L\xE4uter", {"UTF-8"});
  expect_refused("set Title = \"open", {"not closed"});
  expect_refused("\nTitle = x", {"line 2", "set NAME = VALUE"});
  expect_refused("subsection Time\n", {"line 1", "Add 'end'"});
  expect_refused("end", {"closes no subsection"});
  expect_refused(std::string("CDF\1\0\0", 6), {"not a text file"});
  expect_refused(std::string(1'000'001, '\n'), {"1000000 lines"});
  expect_refused(replaced(std::string(17, '*'), "*", "subsection A\n"), {"line 17", "16 deep"});
}

TEST(Parameters, UserOverridesCaseOverridesDeclaration)
{
  auto assignments =
      read_parameter_text("set Mesh/Degree = 2\nset Mesh/Cells = 8\nset Time/Step = 1", "run.prm");
  for (const auto &override : read_overrides({"time / step=600 s", "Title = 'a=b #1'"}))
    assignments.push_back(override);

  Experiment run(assignments);
  run.parameters.set_defaults({{"Mesh/Degree", "6"}, {"Mesh/Cells", "8"}, {"Mesh/Type", "cubed-sphere"}});
  EXPECT_EQ(run.degree, 2);
  EXPECT_EQ(run.title, "a=b #1");
  EXPECT_EQ(run.parameters.describe("mesh/degree"), "Mesh/Degree = 2 (run.prm, line 1)");
  EXPECT_EQ(run.parameters.describe("Time/Step"), "Time/Step = 600 s (--set)");
  EXPECT_EQ(run.parameters.describe("Mesh/Type"), "Mesh/Type = cubed-sphere (the default)");
  EXPECT_TRUE(run.parameters.origin("Mesh/Cells"));
  EXPECT_EQ(run.parameters.changed_paths(), (std::vector<std::string>{"Title", "Mesh/Degree", "Time/Step"}));
  expect_refusal([] { read_overrides({"Time/Step"}); }, {"no '='"});
}

TEST(Parameters, FaultyDeclarationsAreCaught)
{
  Experiment run;
  int number = 0;
  EXPECT_THROW(run.parameters.section("mesh").add("degree", number, any_number, ""), std::logic_error);
  EXPECT_THROW(run.parameters.section("Mesh").add("Levels", number, positive, ""), std::logic_error);
}

TEST(Parameters, ReferenceListsDefaultsAndBounds)
{
  const std::string page = Experiment(plain_file).parameters.as_markdown();
  for (const char *part :
       {"## Case/Wind\n", "| `Degree` | `4` | a whole number from 1 to 10 | Of the polynomials. |",
        "A name \\| for"})
    EXPECT_PRED_FORMAT2(testing::IsSubstring, part, page);
}

TEST_F(ParameterFiles, PathsAndIncludesStartFromTheirOwnFile)
{
  write("common parts/mesh.prm", "set File = ../my mesh.msh\nset Degree = 2\nset Cells = 3");
  const Experiment run(read_parameter_file(
      write("runs/a.prm", "subsection Mesh\ninclude \"../common parts/mesh.prm\"\nset Degree = 5\nend")));
  EXPECT_EQ(run.file, folder / "my mesh.msh");
  EXPECT_EQ(run.degree, 5);
  EXPECT_EQ(run.parameters.origin("Mesh/Cells")->describe(),
            text(folder.string(), "/common parts/mesh.prm, line 3"));
  EXPECT_EQ(Experiment(read_parameter_file(write("far/away/b.prm", run.parameters.as_prm()))).file, run.file);
}

TEST(Parameters, JsonAndXmlAreReadAsDealIIWritesThem)
{
  const auto plain = Experiment("set Mesh/Cells = 6, 3\nset Mesh/Mass fixer = false").parameters.values();
  for (const char *content :
       {R"({"Mesh": {"Cells": [6, 3], "Mass fixer": false}})",
        R"({"Mesh": {"Cells": "6x3", "Mass_20fixer": {"value": "false", "pattern": "1"}}})",
        "<?xml version='1.0'?><ParameterHandler><Mesh><Cells> 6, 3 </Cells><!-- <a> -->"
        "<Mass_20fixer><value>false</value></Mass_20fixer></Mesh></ParameterHandler>"})
    EXPECT_EQ(Experiment(content).parameters.values(), plain) << content;
  expect_refused("{\n\"Title\": 1,\n}", {"line 3", "JSON"});
  expect_refused(R"({"Title": 1, "title": 2})", {"twice"});
  expect_refused("<Title>1</Title>", {"<ParameterHandler>"});
  expect_refused("{\"a\":" + std::string(100'000, '['), {"20 deep"});
  expect_refused(replaced(std::string(100'000, '*'), "*", "<a>"), {"20 deep"});
}

TEST_F(ParameterFiles, NamesOfStationsSurviveTheListing)
{
  write("list.csv", "name,lon,lat\nBuoy #3,1,2\n'a=b',3,4\nIn/Out,5,6\n");
  const Assignments read = read_parameter_file(write("a.prm", "subsection Stations\ninclude list.csv\nend"));
  Parameters parameters;
  std::map<std::string, std::string> places;
  for (const char *name : {"Buoy #3", "'a=b'", "In-Out"})
    parameters.section("Stations").add(name, places[name], "A place.");
  parameters.apply(read);
  const auto first = std::exchange(places["Buoy #3"], "");
  parameters.apply(read_parameter_text(parameters.as_prm()));
  EXPECT_EQ(first, "1, 2");
  EXPECT_EQ(places["Buoy #3"], first);
  expect_refusal([] { read_overrides({"Stations/a\nb=1,2"}); }, {"line break"});
  expect_refused("set Stations/S\xE3o = 1, 2", {"line 1", "UTF-8"});
}

TEST_F(ParameterFiles, BadFilesAreRefused)
{
  expect_refusal([&] { read_parameter_file(folder / "none.prm"); }, {"none.prm", "Cannot open"});
  expect_refusal([&] { read_parameter_file(folder); }, {"is a folder"});
  expect_refusal([&] { read_parameter_file(write("a.prm", "\ninclude none.prm")); },
                 {"a.prm, line 2", "none.prm"});
  expect_refusal([&] { read_parameter_file(write("b.prm", "include b.prm")); }, {"includes itself"});
  write("half.prm", std::string().append(9'000'000, '#'));
  expect_refusal([&] { read_parameter_file(write("c.prm", "include half.prm\ninclude half.prm")); },
                 {"bytes"});
}
} // namespace
