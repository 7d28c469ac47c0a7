// job_times PACK: times the jobs that a server runs, without the transport. PACK is a built-in
// pack's ID or a pack's folder.
//
// Reads one case a line: "whole" and "erased" are lists of [name, text], and each of "locks" is
// [file, offset, target file, target start, target end, original text]. Writes one line for each:
// the seconds to check the whole program, to give every lock a first candidate, and to propose
// every original. Each is the least of a few runs, which are interleaved.
#include <algorithm>
#include <chrono>
#include <iostream>
#include <nlohmann/json.hpp>
#include <set>

#include "engine/refactor/check.h"
#include "engine/refactor/synthesize.h"
#include "service/packs/pack.h"

namespace refsynth {
namespace {

constexpr int kRuns = 3;
constexpr std::chrono::seconds kTimeout(60);

struct TimedCase {
  Program whole;
  Program erased;
  std::vector<Reference> locks;
  std::set<std::pair<uint32_t, std::string>> originals;
};

std::string Squeezed(std::string text) {
  std::erase_if(text, [](unsigned char byte) { return byte <= ' '; });
  return text;
}

TimedCase ReadCase(const nlohmann::json& line, const std::shared_ptr<const Library>& library) {
  const auto read_program = [&](const nlohmann::json& files) {
    Program program{.library = library};
    for (const nlohmann::json& file : files) {
      const std::string name = file[0];
      program.files.push_back({name, file[1], name.ends_with(".aterm")});
    }
    return program;
  };
  TimedCase timed{read_program(line["whole"]), read_program(line["erased"])};
  for (const nlohmann::json& lock : line["locks"]) {
    timed.originals.emplace(timed.locks.size(), Squeezed(lock[5]));
    timed.locks.push_back({{lock[0], lock[1], lock[1]}, {Span{lock[2], lock[3], lock[4]}}});
  }
  return timed;
}

// Tells whether every lock got a candidate or, with no limit, its original.
bool Synthesize(const Language& language, const TimedCase& timed, uint32_t limit, Budget& budget) {
  Synthesis synthesis(language, timed.erased, timed.locks, {.max_candidates = limit}, budget);
  size_t missing = timed.locks.size();
  while (missing > 0 && !synthesis.done()) {
    for (const SynthesisEvent& event : synthesis.Advance()) {
      const auto* candidate = std::get_if<Candidate>(&event);
      if (candidate == nullptr) continue;
      missing -=
          limit == 1 ? 1 : timed.originals.count({candidate->lock, Squeezed(candidate->text)});
    }
  }
  return missing == 0;
}

nlohmann::json Measure(const Language& language, const TimedCase& timed) {
  nlohmann::json result = {{"locks", timed.locks.size()}};
  const auto time = [&](const char* name, auto job) {
    const auto start = std::chrono::steady_clock::now();
    Budget budget({.deadline = start + kTimeout});
    bool succeeded = false;
    try {
      succeeded = job(budget);
    } catch (const Error& error) {
      std::cerr << name << ": " << error.what() << "\n";
    }
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
    result[name] = std::min(seconds.count(), result.value(name, seconds.count()));
    result[std::string(name) + "_ok"] = succeeded;
  };
  for (int run = 0; run < kRuns; ++run) {
    time("check",
         [&](Budget& budget) { return Check(language, timed.whole, {}, budget).well_typed; });
    time("first", [&](Budget& budget) { return Synthesize(language, timed, 1, budget); });
    time("original", [&](Budget& budget) { return Synthesize(language, timed, 0, budget); });
  }
  return result;
}

void TimeJobs(const std::string& name) {
  const bool is_folder = name.find('/') != std::string::npos;
  const service::Pack pack =
      is_folder ? service::ReadPackFolder(name) : service::ReadBuiltinPack(name);
  const auto language = service::CompilePack(pack);
  std::shared_ptr<const Library> library;
  if (pack.front_end != nullptr && pack.front_end->plugin.open_library) {
    library = pack.front_end->plugin.open_library({}, Budget());
  }
  for (std::string line; std::getline(std::cin, line);) {
    std::cout << Measure(*language, ReadCase(nlohmann::json::parse(line), library)) << "\n";
  }
}

}  // namespace
}  // namespace refsynth

int main(int argc, char** argv) try {
  if (argc != 2) throw std::invalid_argument("usage: job_times PACK < CASES");
  refsynth::TimeJobs(argv[1]);
} catch (const std::exception& error) {
  std::cerr << error.what() << "\n";
  return 2;
}
