#include "files/run_files.h"
#include "files/run_folder.h"
#include "output/csv_file.h"
#include "output/progress.h"
#include "output/pvd_file.h"
#include "output/summary.h"
#include "process/stop_signal.h"
#include "support/scratch_files.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace bora::internal::output_test
{
using TextOutput = ScratchFiles;

TEST_F(TextOutput, AFullDiskLeavesTheOldFile)
{
  put("a.txt", "old");
  EXPECT_TRUE(fails_on_full_disk(5, "a.txt", [&] { put("a.txt", "too long to fit"); }));
  EXPECT_EQ(get("a.txt"), "old");
  EXPECT_FALSE(fs::exists(draft_of(scratch / "a.txt")));
}

TEST_F(TextOutput, CsvKeepsNamesAsTextAndAllDigits)
{
  const std::vector<std::string> columns{"time", "a,\"b\"\n", "=1+1"};
  CsvFile(scratch / "t.csv", columns).add_row({0.1, 1. / 3, -2e-300});
  CsvFile(scratch / "t.csv", columns, 0.1).add_row({1, 2, 3});
  EXPECT_EQ(get("t.csv"), "time,\"a,\"\"b\"\"\n\",'=1+1\n0.1,0.3333333333333333,-2e-300\n1,2,3\n");
}

TEST_F(TextOutput, CsvResumesFromAnyTornFile)
{
  const std::string whole = "time,a\n0,10\n1.5,11\n3,12\n";
  for (std::size_t length = 0; length <= whole.size(); ++length) {
    CsvFile(put("t.csv", whole.substr(0, length)), {"time", "a"}, 1.5).add_row({2, 7});
    const std::size_t kept = length >= 19 ? 19 : length >= 12 ? 12 : 7;
    EXPECT_EQ(get("t.csv"), whole.substr(0, kept) + "2,7\n") << length;
  }
}

TEST_F(TextOutput, CsvRefusesOtherColumnsAndKeepsNoHalfRow)
{
  const fs::path path = put("t.csv", "time,a\n0,1\n");
  EXPECT_TRUE(fails_with("t.csv", [&] { CsvFile(path, {"time", "b"}, 0.); }));
  EXPECT_TRUE(fails_on_full_disk(14, "t.csv", [&] { CsvFile(path, {"time", "a"}, 0.).add_row({1, 0.125}); }));
  EXPECT_EQ(get("t.csv"), "time,a\n0,1\n");
}

TEST_F(TextOutput, ResumedPvdEqualsAStraightOne)
{
  PvdFile straight(scratch / "straight.pvd");
  PvdFile stopped(scratch / "resumed.pvd");
  for (const double time : {0., 0.1 + 0.2, 0.7}) {
    straight.add(time, "a\"<&\n");
    stopped.add(time, "a\"<&\n");
  }
  PvdFile resumed(scratch / "resumed.pvd", 0.1 + 0.2);
  EXPECT_EQ(resumed.size(), 2U);
  EXPECT_EQ(get("resumed.pvd").find("0.7"), std::string::npos);
  resumed.add(0.7, "a\"<&\n");
  EXPECT_EQ(get("resumed.pvd"), get("straight.pvd"));
  EXPECT_NE(get("straight.pvd").find("file=\"a&quot;&lt;&amp;"), std::string::npos);
}

TEST_F(TextOutput, SummaryNestsKeysAndKeepsTypes)
{
  Summary summary;
  summary.set({"steps"}, 1);
  summary.set({"errors", "a.b"}, 2.);
  summary.set({"errors", "u"}, std::nan(""));
  summary.set({"title"}, "\"x\"\n\xff");
  summary.set({"finished"}, true);
  summary.set({"steps"}, std::size_t{12});
  summary.write(scratch / "s.json");
  EXPECT_EQ(get("s.json"), R"({
  "steps": 12,
  "errors": {
    "a.b": 2.0,
    "u": null
  },
  "title": "\"x\"\n�",
  "finished": true
}
)");
}

TEST(Progress, ALogGetsFewPlainLinesAndTheLast)
{
  std::ostringstream out;
  Progress progress(out, false, 86400, 5 * 86400);
  for (unsigned step = 1; step <= 4000; ++step)
    progress.update(86400 + 86400. * step / 1000, step, 0.03 * step);
  const std::string log = out.str();
  EXPECT_EQ(log.rfind("1.00 of 5.00 days | step 1 | 2.000 days/min | 0:02:00 left\n", 0), 0U) << log;
  EXPECT_NE(log.find("5.00 of 5.00 days | step 4000"), std::string::npos);
  EXPECT_LT(std::count(log.begin(), log.end(), '\n'), 30);
  EXPECT_EQ(log.find_first_of("\r\033"), std::string::npos);
}

TEST(Progress, ATerminalGetsOneLine)
{
  std::ostringstream out;
  {
    Progress progress(out, true, 0, 10);
    for (unsigned step = 1; step <= 10; ++step)
      progress.update(step, step, step);
  }
  const std::string shown = out.str();
  EXPECT_EQ(std::count(shown.begin(), shown.end(), '\r'), 10);
  EXPECT_EQ(shown.find('\n'), shown.size() - 1);
}

TEST(StopSignal, NotesEachSignalAndRestoresTheHandlers)
{
  for (const int signal : {SIGTERM, SIGINT, SIGUSR1}) {
    const auto earlier = std::signal(signal, SIG_IGN);
    {
      const StopSignal stop;
      EXPECT_EQ(StopSignal::received(), 0);
      std::raise(signal);
      EXPECT_EQ(StopSignal::received(), signal);
    }
    EXPECT_EQ(std::signal(signal, earlier), SIG_IGN);
  }
  EXPECT_EQ(StopSignal::name(SIGTERM), "SIGTERM");
}

struct RunFolders : ScratchFiles
{
  using Mode = RunFolder::Mode;

  RunFolder open(const std::string &output, Mode mode, const std::string &file = "w5.prm",
                 const std::string &parameters = "set A = 1\nset B = 2\n") const
  {
    return RunFolder(
        {scratch / file, parameters, output.empty() ? "" : scratch / output, mode, scratch / "output"});
  }

  std::set<std::string> files() const
  {
    std::set<std::string> names;
    for (const auto &entry : fs::recursive_directory_iterator(scratch))
      if (!entry.is_directory())
        names.insert(entry.path().lexically_relative(scratch));
    return names;
  }
};

TEST_F(RunFolders, AreNumberedAndTheLatestIsResumed)
{
  EXPECT_TRUE(fails_with("no checkpoint", [&] { open("", Mode::resume); }));
  EXPECT_TRUE(fs::is_empty(scratch));
  EXPECT_EQ(open("", Mode::fresh).path(), scratch / "output/w5-001");
  put("output/w5-007/" + run_files::checkpoint_manifest(1));
  EXPECT_EQ(open("", Mode::resume).path(), scratch / "output/w5-007");
  put("output/w5-20-001/fields.nc");
  EXPECT_EQ(open("", Mode::overwrite).path(), scratch / "output/w5-008");
  open("output/w5-007", Mode::resume).write_parameters();
  EXPECT_EQ(open("", Mode::resume, "output/w5-007/parameters.prm").path(), scratch / "output/w5-007");
}

TEST_F(RunFolders, RefusalsChangeNothing)
{
  put("old/fields.nc");
  const auto before = files();
  EXPECT_TRUE(fails_with("--overwrite", [&] { open("old", Mode::fresh); }));
  EXPECT_TRUE(fails_with("no checkpoint", [&] { open("old", Mode::resume); }));
  EXPECT_TRUE(fails_with("--output", [&] { open("old/fields.nc", Mode::overwrite); }));
  EXPECT_EQ(files(), before);
}

TEST_F(RunFolders, OneInUseIsRefusedUntilItsRunEnds)
{
  put("run/notes.txt");
  {
    const RunFolder first = open("run", Mode::fresh);
    first.write_parameters();
    for (const Mode mode : {Mode::fresh, Mode::overwrite, Mode::resume})
      EXPECT_TRUE(fails_with("in use", [&] { open("run", mode); }));
    EXPECT_TRUE(fs::exists(scratch / "run/parameters.prm"));
  }
  EXPECT_NO_THROW(open("run", Mode::overwrite));
}

TEST_F(RunFolders, OverwriteRemovesOnlyBorasFiles)
{
  for (const char *name :
       {"kept.png", "run/.lock", "run/notes.txt", "run/fields.nc.bak", "run/plots/mine.png",
        "run/solution/mine.vtu", "run/solution/solution-1.pvtu", "run/checkpoint/notes"})
    put(name);
  const auto users_files = files();
  for (const std::string &name : std::vector<std::string>{
           "fields.nc.tmp", "fields.nc", "solution.pvd", "statistics.csv", "stations.csv",
           "momentum_flux.csv", "summary.json", "parameters.prm", "plots/depth 1.png",
           run_files::solution(12), run_files::solution_piece(12, 3),
           run_files::checkpoint_manifest(2) + ".tmp", run_files::checkpoint_piece(2, 11)})
    put("run/" + name);
  put("run/plots/.manifest", "depth 1.png\n\n..\n../notes.txt\n" + (scratch / "kept.png").string());
  open("run", Mode::overwrite);
  EXPECT_EQ(files(), users_files);
}

TEST_F(RunFolders, TheRunningParameterFileIsReplacedOnlyWithoutLoss)
{
  const std::string own = "run/parameters.prm";
  open("run", Mode::fresh).write_parameters();
  open("run", Mode::overwrite, own, "set A = 5\n").write_parameters();

  put(own, "# Why I chose 5.\n" + get(own));
  EXPECT_TRUE(fails_with("would be lost", [&] { open("run", Mode::overwrite, own, "set A = 5\n"); }));

  put(own, "set  B=2\r\n");
  open("run", Mode::overwrite, own);
  EXPECT_EQ(get(own), "set  B=2\r\n");
}

TEST_F(RunFolders, LaterSolutionsAreDropped)
{
  const RunFolder folder = open("run", Mode::fresh);
  put("run/solution/solution-00001.pvtu");
  put("run/solution/solution-00002.pvtu");
  put("run/solution/solution-00002.0003.vtu");
  folder.prepare_solutions(2);
  EXPECT_EQ(files(), (std::set<std::string>{"run/.lock", "run/solution/solution-00001.pvtu"}));
}
} // namespace bora::internal::output_test
