#include "clients/cli/commands/options.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <charconv>
#include <filesystem>
#include <functional>
#include <map>
#include <sstream>
#include <type_traits>

#include "clients/cli/output/console.h"

namespace refsynth::cli {
namespace {

constexpr char kOverview[] = R"(Examples:
  refsynth rename --at src/Outer.java:2:7 --to y --write src
  refsynth lock --spec java - < A.java | sed 's/x\[\[@/y[[@/' | refsynth unlock --spec java -
  refsynth serve --listen unix:/tmp/refsynth &
  REFSYNTH_SERVER=unix:/tmp/refsynth refsynth check src

Exit codes:
  0  done
  1  the answer is no: ill-typed, no reference exists, refused, or a test fails
  2  bad usage or input
  3  a limit was reached, or the server is unavailable)";

// Turns "90", "500ms" or "1.5m" into seconds; returns a complaint, as CLI11's validators do.
std::string DurationToSeconds(std::string& text) {
  static const std::map<std::string_view, double> kUnits = {
      {"", 1}, {"ms", 0.001}, {"s", 1}, {"m", 60}, {"h", 3600}};
  constexpr double kLongest = 1e9;
  double amount = 0;
  const char* end = text.data() + text.size();
  const auto [rest, error] = std::from_chars(text.data(), end, amount);
  const auto unit = kUnits.find({rest, end});
  if (error != std::errc() || unit == kUnits.end() || !(amount >= 0)) {
    return "'" + text + "' is no duration; write it as 30, 500ms, 10s, 2m or 1h";
  }
  const double seconds = std::min(amount * unit->second, kLongest);
  text = std::to_string(amount > 0 ? std::max(seconds, 1e-6) : 0);
  return "";
}

// CLI11 would wrap a negative number around.
std::string RejectNegative(const std::string& text) {
  return text.starts_with('-') ? "'" + text + "' is negative" : "";
}

// Turns javac's other spellings of --classpath into that one. CLI11 would read -cp as -c -p.
std::vector<std::string> WithOneClassPathFlag(int argc, const char* const* argv) {
  constexpr std::string_view kLongForm = "--class-path";
  std::vector<std::string> words(argv, argv + argc);
  for (std::string& word : words) {
    if (word == "--") break;
    if (word == "-cp" || word == "-classpath") word = "--classpath";
    if (word.substr(0, word.find('=')) == kLongForm)
      word.replace(0, kLongForm.size(), "--classpath");
  }
  return words;
}

class CommandLine {
 public:
  // `first_word` is the first argument: the command, if there is one.
  CommandLine(Options& options, std::string_view first_word)
      : options_(options), first_word_(first_word) {
    app_.footer(kOverview);
    app_.set_version_flag("--version", "refsynth " REFSYNTH_VERSION);
    app_.require_subcommand(0, 1);
    app_.get_formatter()->column_width(32);
    app_.get_formatter()->label("SUBCOMMAND", "COMMAND");
    AddInit();
    AddGuard();
    AddRefactorings();
    AddMigrations();
    AddLocking();
    AddAnalyses();
    AddMcp();
    AddServiceCommands();
    AddSpecCommands();
    completion_ = app_.add_subcommand("completion", "Print the shell's completion script");
    completion_->group("Commands");
    completion_->footer("Example:\n  source <(refsynth completion bash)");
    completion_->add_option("SHELL", "The shell")->required()->check(CLI::IsMember({"bash"}));
  }

  // Nothing, if a command is to be run.
  std::optional<ExitCode> Parse(int argc, const char* const* argv) {
    if (first_word_.starts_with('-') && argc > 2) {
      PrintError("refsynth: the command comes first, then its options\nSee 'refsynth --help'.\n");
      return ExitCode::kBadInput;
    }
    try {
      app_.parse(argc, argv);
    } catch (const CLI::Success& request) {
      std::ostringstream answer;
      app_.exit(request, answer, answer);
      Print(answer.str());
      return ExitCode::kDone;
    } catch (const CLI::ParseError& error) {
      std::string command = "refsynth";
      for (const CLI::App* app = &app_; !app->get_subcommands().empty();) {
        app = app->get_subcommands()[0];
        command += " " + app->get_name();
      }
      PrintError("refsynth: " + Printable(error.what()) + "\nSee '" + command + " --help'.\n");
      return ExitCode::kBadInput;
    }
    if (app_.get_subcommands().empty()) {
      PrintError(app_.help());
      return ExitCode::kBadInput;
    }
    if (!completion_->parsed()) return std::nullopt;
    Print(BashCompletion());
    return ExitCode::kDone;
  }

 private:
  using OptionAdder = std::function<void(CLI::App&)>;

  void AddCommand(CLI::App& parent, Command command, const std::string& name,
                  const std::string& summary, const std::string& examples,
                  const OptionAdder& add_options) {
    CLI::App* app = parent.add_subcommand(name, summary);
    app->group("Commands");
    app->footer("Examples:" + examples);
    app->callback([this, command, app] {
      options_.command = command;
      CollectSubjects(*app);
    });
    // Declaring every command's options would add a tenth to the time of a small job.
    const std::string& top_name = &parent == &app_ ? name : parent.get_name();
    if (first_word_ == top_name || first_word_ == "completion") add_options(*app);
  }

  // --at and --symbol pair with --to by their order together.
  void CollectSubjects(const CLI::App& app) {
    auto at = at_.begin();
    auto symbol = symbols_.begin();
    for (const CLI::Option* option : app.parse_order()) {
      if (option->check_lname("at") && at != at_.end()) options_.subjects.push_back({*at++});
      if (option->check_lname("symbol") && symbol != symbols_.end()) {
        options_.subjects.push_back({*symbol++, true});
      }
    }
  }

  template <typename Value>
  static CLI::Option* Add(CLI::App& app, const std::string& name, const std::string& value_name,
                          Value& value, const std::string& help) {
    if constexpr (std::is_same_v<Value, bool>) {
      return app.add_flag(name, value, help);
    } else {
      CLI::Option* option = app.add_option(name, value, help)->type_name(value_name);
      if constexpr (std::is_arithmetic_v<Value>) option->check(RejectNegative);
      if constexpr (std::is_same_v<Value, std::vector<std::string>>) {
        // A repeated option takes one value each time, and leaves the paths after it alone.
        option->allow_extra_args(option->get_positional());
      } else {
        option->capture_default_str();
      }
      return option;
    }
  }

  void AddServerFlags(CLI::App& app, bool job_limits_only) {
    for (const service::Flag& flag : service::ServerFlags(options_.server)) {
      if (job_limits_only && !flag.limits_job) continue;
      CLI::Option* option = std::visit(
          [&](auto* value) { return Add(app, flag.name, flag.value_name, *value, flag.help); },
          flag.value);
      if (flag.limits_job) option->group("Limits");
    }
  }

  void AddCommonOptions(CLI::App& app) {
    Add(app, "--json", "", options_.json, "Print one JSON object a line");
    Add(app, "--timeout", "DURATION", options_.timeout_seconds,
        "Give up after this long: 30, 500ms, 2m; 0 for never")
        ->transform(CLI::Validator(DurationToSeconds, ""));
  }

  void AddServiceOptions(CLI::App& app) {
    AddCommonOptions(app);
    Add(app, "--specs", "DIR", options_.server.specs, "Load the packs below this folder too");
    Remote& remote = options_.remote;
    for (CLI::Option* option : {
             Add(app, "--server", "ADDR", remote.address,
                 "HOST:PORT or unix:PATH; without one the service runs in process")
                 ->envname("REFSYNTH_SERVER"),
             Add(app, "--tls", "", remote.tls, "Use TLS; every --tls-* option implies it"),
             Add(app, "--tls-ca", "FILE", remote.tls_ca, "Trust this authority, not the system's"),
             Add(app, "--tls-cert", "FILE", remote.tls_cert, "The client's certificate"),
             Add(app, "--tls-key", "FILE", remote.tls_key, "The key of --tls-cert"),
             Add(app, "--tls-server-name", "NAME", remote.tls_server_name,
                 "The name that the server's certificate must have"),
             Add(app, "--token-file", "FILE", remote.token_file, "Send this bearer token"),
         }) {
      option->group("Server");
    }
  }

  void AddPlatformOptions(CLI::App& app) {
    Add(app, "--jdk", "DIR", options_.jdk, "The JDK whose classes count; by default JAVA_HOME's");
    Add(app, "--release", "N", options_.release, "The release of that JDK, as for javac")
        ->default_str("");
  }

  void AddProgramOptions(CLI::App& app) {
    Add(app, "PATH", "", options_.paths,
        "A file, a folder, or - for standard input; by default the current folder");
    AddProgramFlags(app);
  }

  void AddProgramFlags(CLI::App& app) {
    Add(app, "--exclude", "GLOB", options_.exclude, "Leave these files of a folder out");
    Add(app, "--spec", "ID", options_.spec, "The language; by default guessed from the endings");
    Add(app, "--classpath", "PATHS", options_.classpath,
        "Jars and class folders, separated by ':'; also -cp and --class-path");
    AddPlatformOptions(app);
    Add(app, "--encoding", "NAME", options_.encoding,
        "For files that are not UTF-8 or UTF-16, such as Shift_JIS");
    Add(app, "--trust-missing", "", options_.trust_missing,
        "Assume that missing classes declare none of the program's names");
    Add(app, "--aterm", "", options_.aterm, "Read every file as ATerm text");
    AddServiceOptions(app);
    AddServerFlags(app, true);
  }

  void AddEditOptions(CLI::App& app) {
    Add(app, "--write", "", options_.write, "Change the files instead of printing a diff");
    AddProgramOptions(app);
  }

  void AddRepairOptions(CLI::App& app) {
    Add(app, "--allow-looked-up", "", options_.allow_looked_up,
        "Change names that the platform looks up, such as main");
    AddImportsOption(app);
    AddEditOptions(app);
  }

  void AddImportsOption(CLI::App& app) {
    Add(app, "--imports", "HOW", options_.imports,
        "Repair with an import, or with a qualified name")
        ->check(CLI::IsMember({"add", "qualify"}));
  }

  void AddSubjectOptions(CLI::App& app) {
    Add(app, "--at", "FILE:LINE:COL", at_, "A declaration's name, or any use of it");
    Add(app, "--symbol", "S", symbols_, "In place of --at: shop, shop.Order, shop.Order#add(int)");
  }

  void AddWidenOption(CLI::App& app) {
    Add(app, "--widen", "", options_.widen, "Widen the access that the edit needs");
  }

  void AddSpecOptions(CLI::App& app, const std::string& file_help) {
    Add(app, "FILE", "", options_.paths, file_help)->required();
    Add(app, "--include", "DIR", options_.include, "Look for imported modules here too");
    AddCommonOptions(app);
  }

  void AddGraphOption(CLI::App& app) {
    Add(app, "--graph", "FORMAT", options_.graph, "Print the scope graph")
        ->check(CLI::IsMember({"dot"}));
  }

  void AddInit() {
    AddCommand(app_, Command::kInit, "init",
               "Write refsynth.json by running the Maven or Gradle build", R"(
  refsynth init
  refsynth init --tool gradle --jdk /opt/jdk-25 shop

This is the only command that runs a build's code: its wrapper, scripts and plugins, which may
download what they need. Use it only on a project that you would build.)",
               [&](CLI::App& app) {
                 Add(app, "DIR", "", options_.paths, "The project; by default the current folder");
                 Add(app, "--tool", "NAME", options_.tool, "The build to ask, if there are both")
                     ->check(CLI::IsMember({"maven", "gradle"}));
                 Add(app, "--jdk", "DIR", options_.jdk, "Build with this JDK, and note it down");
                 Add(app, "--offline", "", options_.offline, "Let the build download nothing");
                 AddCommonOptions(app);
               });
  }

  void AddGuard() {
    AddCommand(app_, Command::kGuard, "guard",
               "Find what a change has done to the code that it left alone", R"(
  refsynth guard                      # The work tree against HEAD.
  refsynth guard --write
  refsynth guard --base origin/main --format github
  refsynth guard --base HEAD^1 HEAD^2  # A merge against its parents.
  refsynth guard --before ../old-copy)",
               [&](CLI::App& app) {
                 CLI::Option* base =
                     Add(app, "--base", "REV", options_.base,
                         "The commit to compare with, or the parents of a merge; by default HEAD");
                 base->allow_extra_args();
                 Add(app, "--before", "DIR", options_.before, "A copy of the earlier version")
                     ->excludes(base);
                 Add(app, "--format", "FORMAT", options_.format, "How to print the findings")
                     ->check(CLI::IsMember({"text", "json", "sarif", "github"}));
                 AddImportsOption(app);
                 AddEditOptions(app);
               });
  }

  void AddMcp() {
    AddCommand(
        app_, Command::kMcp, "mcp", "Serve coding agents on standard input and output", R"(
  refsynth mcp
  refsynth mcp --classpath 'lib/*' shop)",
        [&](CLI::App& app) {
          Add(app, "ROOT", "", options_.paths,
              "The folder to work in, and the only one to write to; by default the current one");
          AddProgramFlags(app);
        });
  }

  void AddRefactorings() {
    AddCommand(
        app_, Command::kRename, "rename", "Rename declarations and repair what they capture",
        R"(
  refsynth rename --at src/Outer.java:2:7 --to y src | git apply
  refsynth rename --symbol 'shop.Order#total' --to sum --write
  refsynth rename --symbol shop --to store.core --recursive --write
  refsynth rename --at A.java:2:7 --to b --at A.java:3:7 --to a --write A.java
  refsynth rename --batch renames.txt --write src)",
        [&](CLI::App& app) {
          AddSubjectOptions(app);
          Add(app, "--to", "NAME", options_.to, "The new name; one for each --at or --symbol");
          Add(app, "--batch", "FILE", options_.batch,
              "Lines of 'FILE:LINE:COL NAME' or 'SYMBOL NAME'");
          Add(app, "--recursive", "", options_.recursive, "A package takes its subpackages along");
          AddRepairOptions(app);
        });
    AddCommand(app_, Command::kReferences, "references", "List the uses of a declaration", R"(
  refsynth references --symbol 'shop.Order#add(int)'
  refsynth references --json --at src/shop/Order.java:4:14 src)",
               [&](CLI::App& app) {
                 AddSubjectOptions(app);
                 AddProgramOptions(app);
               });
  }

  void AddMigrations() {
    AddCommand(app_, Command::kMove, "move", "Move a class or a static member", R"(
  refsynth move --symbol shop.Order --to shop.model --write
  refsynth move --symbol 'shop.Order#parse' --to shop.Orders --widen | git apply)",
               [&](CLI::App& app) {
                 AddSubjectOptions(app);
                 Add(app, "--to", "DEST", options_.to, "The symbol of a package or a class");
                 AddWidenOption(app);
                 AddRepairOptions(app);
               });
    AddCommand(
        app_, Command::kMigrate, "migrate", "Run an OpenRewrite recipe that changes names",
        R"(
  refsynth migrate --recipe rewrite.yml --write
  refsynth migrate --recipe rewrite.yml --name shop.ToJakarta --skip-unsupported src)",
        [&](CLI::App& app) {
          Add(app, "--recipe", "FILE", options_.recipe, "A YAML file of recipes")->required();
          Add(app, "--name", "RECIPE", options_.recipe_name,
              "The recipe to run; by default the file's first");
          Add(app, "--skip-unsupported", "", options_.skip_unsupported,
              "Leave out the steps that refsynth cannot run");
          AddWidenOption(app);
          AddRepairOptions(app);
        });
  }

  void AddLocking() {
    AddCommand(app_, Command::kLock, "lock", "Mark each reference with its declaration", R"(
  refsynth lock --write src
  refsynth lock --json src      # Lists the references instead.)",
               [&](CLI::App& app) { AddEditOptions(app); });
    AddCommand(app_, Command::kUnlock, "unlock",
               "Replace markers with references that keep their bindings", R"(
  refsynth unlock --write src
  refsynth lock --spec lm - < main.lm | sed 's/x\[\[@/y[[@/' | refsynth unlock --spec lm -)",
               [&](CLI::App& app) {
                 Add(app, "--strip", "", options_.strip, "Take the markers out and repair nothing");
                 AddRepairOptions(app);
               });
  }

  void AddAnalyses() {
    AddCommand(app_, Command::kSynthesize, "synthesize",
               "Stream the references that fit each marker", R"(
  echo 'mod A { var x[[@d]] = 1 var y = [[->d]] }' | refsynth synthesize --spec lm -
  refsynth synthesize --json --max-candidates 0 --timeout 10s src)",
               [&](CLI::App& app) {
                 Add(app, "--max-candidates", "N", options_.max_candidates,
                     "Candidates for each lock; 0 for no limit");
                 Add(app, "--max-names", "N", options_.max_names,
                     "Names in one candidate; 0 for no limit");
                 AddProgramOptions(app);
               });
    AddCommand(app_, Command::kCheck, "check", "Type-check a program", R"(
  refsynth check src
  refsynth check --graph dot main.lm | dot -Tsvg > scopes.svg)",
               [&](CLI::App& app) {
                 AddGraphOption(app);
                 Add(app, "--profile", "", options_.profile,
                     "Print the time of each phase, and the predicates that cost most");
                 AddProgramOptions(app);
               });
  }

  void AddServiceCommands() {
    AddCommand(app_, Command::kServe, "serve", "Run the gRPC service", R"(
  refsynth serve --listen unix:/tmp/refsynth --specs packs
  refsynth serve --listen 0.0.0.0:50051 --tls-cert cert.pem --tls-key key.pem --token-file tokens)",
               [&](CLI::App& app) { AddServerFlags(app, false); });
    AddCommand(app_, Command::kSpecs, "specs", "List the specs", R"(
  refsynth specs --specs packs
  refsynth specs --server 127.0.0.1:50051 --json)",
               [&](CLI::App& app) { AddServiceOptions(app); });
    AddCommand(app_, Command::kApi, "api", "Extract a library's API, for other clients to send", R"(
  refsynth api --spec java lib/guava.jar > guava.api
  refsynth api --release 17 > jdk.api)",
               [&](CLI::App& app) {
                 Add(app, "PATH", "", options_.paths,
                     "An archive or a folder; leave it out for the JDK of --jdk or --release");
                 AddPlatformOptions(app);
                 Add(app, "--spec", "ID", options_.spec,
                     "A built-in spec; by default the one with libraries");
               });
  }

  void AddSpecCommands() {
    CLI::App& spec = *app_.add_subcommand("spec", "Check or test a Statix spec");
    spec.group("Commands")->require_subcommand(1);
    AddCommand(spec, Command::kSpecCheck, "check", "Compile a spec", R"(
  refsynth spec check trans/statics.stx --include src-gen/statix
  refsynth spec check packs/my-language)",
               [&](CLI::App& app) { AddSpecOptions(app, "A .stx or .stxtest file, or a pack"); });
    AddCommand(spec, Command::kSpecTest, "test", "Compile and solve a test", R"(
  refsynth spec test shadowing.stxtest)",
               [&](CLI::App& app) {
                 AddSpecOptions(app, "A .stxtest file");
                 AddGraphOption(app);
                 AddServerFlags(app, true);
               });
  }

  // One line of a `case` for `app`, after those for its commands.
  static std::string CompletionCases(const CLI::App& app, const std::string& path) {
    std::string cases;
    std::string commands;
    std::string flags;
    for (const CLI::App* command : app.get_subcommands({})) {
      cases += CompletionCases(*command, path + command->get_name() + " ");
      commands += command->get_name() + " ";
    }
    for (const CLI::Option* option : app.get_options()) {
      for (const std::string& name : option->get_lnames()) flags += "--" + name + " ";
    }
    return cases + "    '" + path + "'*) commands='" + commands + "' flags='" + flags + "' ;;\n";
  }

  std::string BashCompletion() const {
    return R"script(_refsynth() {
  local current=${COMP_WORDS[COMP_CWORD]} commands flags words
  case "${COMP_WORDS[*]:1:COMP_CWORD-1} " in
)script" + CompletionCases(app_, "") +
           R"script(  esac
  case ${COMP_WORDS[COMP_CWORD-1]} in
    --spec) words=$("${COMP_WORDS[0]}" specs --timeout 1 2>/dev/null | awk 'NR > 1 { print $1 }') ;;
    --graph) words=dot ;;
    --format) words='text json sarif github' ;;
    --imports) words='add qualify' ;;
    completion) words=bash ;;
    *) [[ $current == -* ]] && words=$flags || words=$commands ;;
  esac
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}
complete -o default -F _refsynth refsynth
)script";
  }

  Options& options_;
  std::string_view first_word_;
  std::vector<std::string> at_;
  std::vector<std::string> symbols_;
  CLI::App app_{"refsynth keeps references bound to their declarations while tools edit code.",
                "refsynth"};
  CLI::App* completion_ = nullptr;
};

}  // namespace

std::variant<Options, ExitCode> ParseCommandLine(int argc, const char* const* argv) {
  Options options;
  const std::string_view first_word = argc < 2 ? "" : argv[1];
  // In process the service has one caller, whom only --timeout hurries.
  if (first_word != "serve") {
    options.server.max_seconds = 0;
    options.server.max_request_bytes = 0;
  }
  const std::vector<std::string> words = WithOneClassPathFlag(argc, argv);
  std::vector<const char*> arguments;
  for (const std::string& word : words) arguments.push_back(word.c_str());
  if (const auto code = CommandLine(options, first_word).Parse(argc, arguments.data()))
    return *code;
  // In `--base HEAD src`, the last word is no revision.
  for (std::error_code ignored;
       options.base.size() > 1 && std::filesystem::exists(options.base.back(), ignored) &&
       std::ranges::count(words, "--base") < std::ssize(options.base);
       options.base.pop_back()) {
    options.paths.insert(options.paths.begin(), options.base.back());
  }
  options.json |= options.format == "json";
  if (options.paths.empty() && options.command != Command::kApi) options.paths = {"."};
  return options;
}

}  // namespace refsynth::cli
