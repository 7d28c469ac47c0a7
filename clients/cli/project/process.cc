#include "clients/cli/project/process.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <thread>

#include "absl/cleanup/cleanup.h"
#include "clients/cli/failure.h"
#include "clients/cli/files/files.h"

namespace refsynth::cli {
namespace {

// Holds a stream's bytes. Unlike a pipe it never fills, and no daemon that the program leaves
// behind can hold it open.
class Capture {
 public:
  Capture() : descriptor_(memfd_create("refsynth", MFD_CLOEXEC)) {
    if (descriptor_ < 0) throw BadInput(SystemErrorText("create", "a file in memory"));
  }
  Capture(const Capture&) = delete;
  Capture& operator=(const Capture&) = delete;
  ~Capture() { close(descriptor_); }

  int descriptor() const { return descriptor_; }

  void Fill(std::string_view bytes) const {
    for (size_t done = 0; done < bytes.size();) {
      const ssize_t count =
          pwrite(descriptor_, bytes.data() + done, bytes.size() - done, static_cast<off_t>(done));
      if (count < 0) throw BadInput(SystemErrorText("write", "a file in memory"));
      done += count;
    }
  }

  std::string Bytes() const {
    std::string bytes;
    char buffer[1U << 16U];
    for (ssize_t count = 0; (count = pread(descriptor_, buffer, sizeof buffer,
                                           static_cast<off_t>(bytes.size()))) > 0;) {
      bytes.append(buffer, count);
    }
    return bytes;
  }

 private:
  int descriptor_;
};

std::vector<std::string> EnvironmentWith(const std::map<std::string, std::string>& variables) {
  std::vector<std::string> environment;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string text = *entry;
    if (!variables.contains(text.substr(0, text.find('=')))) environment.push_back(text);
  }
  for (const auto& [name, value] : variables) {
    if (!value.empty()) environment.push_back(name + "=" + value);
  }
  return environment;
}

std::vector<char*> AsArgumentVector(std::vector<std::string>& words) {
  std::vector<char*> pointers;
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  return pointers;
}

bool AwaitSuccess(pid_t child, const Invocation& invocation) {
  constexpr std::chrono::milliseconds kPause(10);
  for (int status = 0;;) {
    const pid_t ended = waitpid(child, &status, invocation.deadline ? WNOHANG : 0);
    if (ended == child) return WIFEXITED(status) && WEXITSTATUS(status) == 0;
    if (ended < 0 && errno != EINTR) throw BadInput(SystemErrorText("await", invocation.words[0]));
    if (invocation.deadline && std::chrono::steady_clock::now() >= *invocation.deadline) {
      kill(child, SIGKILL);
      waitpid(child, nullptr, 0);
      throw Failure(ExitCode::kLimit, "the time that --timeout allows is over");
    }
    std::this_thread::sleep_for(kPause);
  }
}

}  // namespace

std::optional<Exit> RunProgram(const Invocation& invocation) {
  const Capture output;
  const Capture errors;
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  const absl::Cleanup destroyer = [&] { posix_spawn_file_actions_destroy(&actions); };
  posix_spawn_file_actions_adddup2(&actions, output.descriptor(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, errors.descriptor(), STDERR_FILENO);
  const Capture input;
  input.Fill(invocation.input);
  posix_spawn_file_actions_adddup2(&actions, input.descriptor(), STDIN_FILENO);
  posix_spawn_file_actions_addchdir_np(&actions, invocation.folder.c_str());
  std::vector<std::string> words = invocation.words;
  std::vector<std::string> environment = EnvironmentWith(invocation.variables);
  pid_t child = 0;
  errno = posix_spawnp(&child, words[0].c_str(), &actions, nullptr, AsArgumentVector(words).data(),
                       AsArgumentVector(environment).data());
  if (errno == ENOENT) return std::nullopt;
  if (errno != 0) throw BadInput(SystemErrorText("run", words[0]));
  const bool succeeded = AwaitSuccess(child, invocation);
  return Exit{succeeded, output.Bytes(), errors.Bytes()};
}

}  // namespace refsynth::cli
