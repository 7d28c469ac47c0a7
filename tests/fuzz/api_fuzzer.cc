// A server takes APIs from anyone. Whatever one holds, every scope that it leads to can be read, or
// is refused as bad input.
#include <algorithm>

#include "languages/java/library/api.h"
#include "languages/java/library/class_library.h"
#include "languages/java/library/platform_api.h"
#include "tests/fuzz/library_fuzzing.h"

namespace refsynth::languages::java {
namespace {

std::shared_ptr<const std::string> EmptyPlatform() {
  static const auto bytes =
      std::make_shared<const std::string>(LendPlatform(std::make_shared<Jdk>()));
  return bytes;
}

void ReadEveryScope(const Library& library) {
  constexpr size_t kMostScopes = 100;
  std::vector<std::string> scopes = {library.RootOf(0)};
  const auto reach = [&](std::string_view scope) {
    if (std::ranges::find(scopes, scope) == scopes.end()) scopes.emplace_back(scope);
  };
  for (size_t next = 0; next < std::min(scopes.size(), kMostScopes); ++next) {
    const std::string scope = scopes[next];
    for (const Library::Edge& edge : library.Edges(scope)) reach(edge.target);
    Tree data;
    library.Data(scope, "exported", "kit", data);
    for (const char* relation : {"package", "type", "info", "supertype", "field", "method",
                                 "constructor", "target", "gap", "bound"}) {
      library.Data(scope, relation, std::nullopt, data);
    }
    for (NodeId node = 0; node < data.size(); ++node) {
      if (data[node].kind == NodeKind::kLibraryScope) reach(data.Text(node));
    }
  }
  library.NameOf("kit.Box.Lid#under");
  library.Inherited("kit.Box#toString()");
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  ReceivedLibraries received{{std::make_shared<const std::string>(data, data + size)}, {{0}}};
  if (!IsPlatformApi(*received.apis[0])) {
    received = {{EmptyPlatform(), received.apis[0]}, {{1}, {}}};
  }
  Accepts([&] { ReadEveryScope(*OpenClassLibrary(received, Budget())); });
  return 0;
}

}  // namespace refsynth::languages::java
