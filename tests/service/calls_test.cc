// The service as a client sees it, over a Unix socket.
#include <gmock/gmock.h>
#include <google/protobuf/text_format.h>
#include <grpcpp/create_channel.h>
#include <gtest/gtest.h>

#include <deque>

#include "engine/term/aterm.h"
#include "refsynth/v1/service.grpc.pb.h"
#include "service/convert/node_text.h"
#include "service/transport/server.h"
#include "tests/service/support.h"

namespace refsynth::service {
namespace {

using Stub = v1::RefsynthService::Stub;
using testing::ElementsAre;
using testing::HasSubstr;

template <typename Request, typename Response>
using Method = std::unique_ptr<grpc::ClientReader<Response>> (Stub::*)(grpc::ClientContext*,
                                                                       const Request&);

template <typename Message>
Message FromText(const std::string& text) {
  Message message;
  EXPECT_TRUE(google::protobuf::TextFormat::ParseFromString(text, &message)) << text;
  return message;
}

template <typename Request>
Request WithSource(const std::string& spec, const std::string& source) {
  Request request;
  request.set_spec(spec);
  request.mutable_program()->add_files()->set_source(source);
  return request;
}

// Locks the place of the `?` in `source` to the one-letter name that follows the `!`.
v1::SynthesizeRequest WithErasedLock(const std::string& spec, std::string source) {
  const size_t target = source.find('!');
  source.erase(target, 1);
  const size_t hole = source.find('?');
  source.erase(hole, 1);
  auto request = WithSource<v1::SynthesizeRequest>(spec, source);
  v1::Reference& lock = *request.add_locks();
  lock.mutable_name()->set_start(hole);
  lock.mutable_name()->set_end(hole);
  lock.mutable_target()->mutable_name()->set_start(target);
  lock.mutable_target()->mutable_name()->set_end(target + 1);
  return request;
}

// this.a, this.a.a, this.b.a and so on.
v1::SynthesizeRequest Endless() {
  return WithErasedLock("fgj", R"(
    class A<> extends Object<> {
      A<> !a; A<> b;
      A() { super(); }
      <> A<> m() { return ?; }
    })");
}

v1::CheckRequest Forever() {
  return FromText<v1::CheckRequest>("spec: 'loop' program { files { aterm: 'Forever()' } }");
}

// A call that stays open.
template <typename Response>
struct OpenCall {
  template <typename Request>
  OpenCall(Stub& stub, Method<Request, Response> method, const Request& request)
      : reader((stub.*method)(&context, request)) {}
  ~OpenCall() { context.TryCancel(); }

  grpc::ClientContext context;
  std::unique_ptr<grpc::ClientReader<Response>> reader;
};

template <typename Response>
struct Reply {
  std::vector<Response> parts;
  Response whole;
  grpc::Status status;
  v1::ErrorDetail detail;
};

template <typename Response>
Reply<Response> ReadToEnd(OpenCall<Response>& call) {
  Reply<Response> reply;
  for (Response part; call.reader->Read(&part);) {
    reply.whole.MergeFrom(part);
    reply.parts.push_back(part);
  }
  reply.status = call.reader->Finish();
  for (const auto& [key, value] : call.context.GetServerTrailingMetadata()) {
    if (key == kErrorDetailKey) reply.detail.ParseFromString({value.begin(), value.end()});
  }
  return reply;
}

class CallsTest : public testing::Test {
 protected:
  CallsTest() {
    options_.listen = "unix:" + folder_.path() + "/socket";
    options_.specs = {REFSYNTH_SOURCE_DIR "/tests/service/packs"};
    options_.workers = 1;
  }

  // Starts the server, with options_ as they are then.
  Stub& stub() {
    if (server_ == nullptr) {
      server_ = Server::Listen(options_);
      // A fixed, small window makes a reader that stops felt at once.
      grpc::ChannelArguments arguments;
      arguments.SetInt(GRPC_ARG_HTTP2_BDP_PROBE, 0);
      stub_ = v1::RefsynthService::NewStub(grpc::CreateCustomChannel(
          server_->address(), grpc::InsecureChannelCredentials(), arguments));
    }
    return *stub_;
  }

  template <typename Request, typename Response>
  Reply<Response> Ask(Method<Request, Response> method, const Request& request) {
    OpenCall call(stub(), method, request);
    return ReadToEnd(call);
  }

  void ExpectServing() {
    const auto reply = Ask(&Stub::Check, WithSource<v1::CheckRequest>("lm", "var x = 1"));
    EXPECT_TRUE(reply.whole.well_typed()) << reply.status.error_message();
  }

  bool BecomesIdle() {
    return Eventually([&] { return server_->busy_workers() == 0 && server_->open_calls() == 0; });
  }

  // Whether the worker stays free for a while, although a call is open.
  bool RestsWithOpenCall() {
    int rests = 0;
    return Eventually([&] {
      rests = server_->busy_workers() == 0 && server_->open_calls() == 1 ? rests + 1 : 0;
      return rests == 50;
    });
  }

  ScratchFolder folder_;
  ServerOptions options_;
  std::unique_ptr<Server> server_;
  std::unique_ptr<Stub> stub_;
};

std::vector<std::string> CandidateTexts(const v1::SynthesizeResponse& response) {
  std::vector<std::string> texts;
  for (const v1::SynthesisEvent& event : response.events()) {
    if (event.has_candidate()) texts.push_back(event.candidate().text());
  }
  return texts;
}

TEST_F(CallsTest, SynthesizesFromSource) {
  const auto reply = Ask(&Stub::Synthesize, WithErasedLock("lm", "mod A { var !x = 1 var y = ? }"));
  ASSERT_TRUE(reply.status.ok()) << reply.status.error_message();
  EXPECT_THAT(CandidateTexts(reply.whole), ElementsAre("x", "A.x"));
  const v1::Candidate& qualified = reply.whole.events(1).candidate();
  ASSERT_EQ(qualified.path_size(), 2);
  EXPECT_EQ(qualified.path(0).name().start(), 4);
  EXPECT_EQ(qualified.term().nodes().rbegin()->text(), "Qualified");
  EXPECT_EQ(reply.whole.events().rbegin()->lock_end().reason(), v1::LOCK_END_REASON_EXHAUSTED);
  EXPECT_THAT(reply.parts.back().summary().spec(), testing::StartsWith("lm@"));
}

TEST_F(CallsTest, SynthesizesFromATermText) {
  const auto reply =
      Ask(&Stub::Synthesize,
          FromText<v1::SynthesizeRequest>(
              R"(spec: "lm" program { files { aterm: 'Program([Variable("x",Use())])' } }
                                locks { name { start: 26 end: 26 }
                                        target { name { start: 18 end: 21 } } })"));
  EXPECT_THAT(CandidateTexts(reply.whole), ElementsAre(R"(Name("x"))"))
      << reply.status.error_message();
}

TEST_F(CallsTest, FillsAHoleAmongNodes) {
  const std::string request = R"(
    spec: "lm"
    program { files { term {
      nodes { kind: NODE_KIND_STRING text: "x" }
      nodes { kind: NODE_KIND_HOLE }
      nodes { kind: NODE_KIND_CONSTRUCTOR text: "Use" arity: 1 }
      nodes { kind: NODE_KIND_CONSTRUCTOR text: "Variable" arity: 2 }
      nodes { kind: NODE_KIND_LIST arity: 1 }
      nodes { kind: NODE_KIND_CONSTRUCTOR text: "Program" arity: 1 }
    } } })";
  const std::string lock = "locks { name { node: 1 } target { name { node: 0 } } }";

  const auto found = Ask(&Stub::Synthesize, FromText<v1::SynthesizeRequest>(request + lock));
  ASSERT_THAT(CandidateTexts(found.whole), ElementsAre(R"(Name("x"))"))
      << found.status.error_message();
  EXPECT_EQ(found.whole.events(0).candidate().replaces().node(), 1);
  EXPECT_TRUE(found.whole.events(0).candidate().path(0).name().has_node());

  const auto unlocked = Ask(&Stub::Unlock, FromText<v1::UnlockRequest>(request + lock));
  ASSERT_EQ(unlocked.whole.outcome().edits_size(), 1) << unlocked.status.error_message();
  EXPECT_EQ(unlocked.whole.outcome().edits(0).span().node(), 1);
  EXPECT_EQ(unlocked.whole.outcome().edits(0).term().nodes_size(), 2);

  const auto unnamed = Ask(&Stub::Check, FromText<v1::CheckRequest>(request));
  EXPECT_EQ(unnamed.detail.kind(), v1::ERROR_KIND_BAD_TERM);
  EXPECT_EQ(unnamed.detail.span().node(), 1);
}

TEST_F(CallsTest, RenamesAmongNodes) {
  auto request =
      FromText<v1::RenameRequest>("spec: 'lm' renamings { at { node: 0 } new_name: 'y' }");
  WriteTerm(ParseATerm(R"(Program([Variable("x", Use(Name("x")))]))", Budget()),
            *request.mutable_program()->add_files()->mutable_term());
  const auto reply = Ask(&Stub::Rename, request);
  ASSERT_EQ(reply.whole.outcome().edits_size(), 2) << reply.status.error_message();
  for (const int node : {0, 1}) {
    EXPECT_EQ(reply.whole.outcome().edits(node).span().node(), node);
    EXPECT_EQ(reply.whole.outcome().edits(node).term().nodes(0).text(), "y");
  }
}

TEST_F(CallsTest, SplitsAnswersThatPassTheDefaultMessageSize) {
  constexpr int kReferences = 240'000;
  std::string source = "mod Padding {}" + std::string(3'000'000, ' ') + "var x = 1";
  for (int line = 0; line < kReferences / 8; ++line) {
    source += " var v" + std::to_string(line) + " = x+x+x+x+x+x+x+x";
  }
  const auto locked = Ask(&Stub::Lock, WithSource<v1::LockRequest>("lm", source));
  EXPECT_EQ(locked.whole.references_size(), kReferences) << locked.status.error_message();
  EXPECT_GT(locked.whole.ByteSizeLong(), 4 << 20);

  auto request = WithSource<v1::CheckRequest>("lm", "var " + std::string(1'000'000, 'x') + " = 1");
  request.set_scope_graph(true);
  std::string graph;
  for (const auto& part : Ask(&Stub::Check, request).parts) graph += part.scope_graph_dot();
  EXPECT_THAT(graph.substr(0, 20), testing::StartsWith("digraph"));
  EXPECT_EQ(graph.at(graph.find_last_not_of('\n')), '}');
}

// Large enough for the job to solve on several threads, which TSan then watches.
TEST_F(CallsTest, LocksManyFilesThatUseEachOther) {
  constexpr int kFiles = 16;
  constexpr int kVariables = 500;
  v1::LockRequest request;
  request.set_spec("lm");
  for (int file = 0; file < kFiles; ++file) {
    const std::string use = "M" + std::to_string((file + 8) % kFiles) + ".x";
    std::string source = "mod M" + std::to_string(file) + " { var x = 1";
    for (int line = 0; line < kVariables; ++line)
      source += " var v" + std::to_string(line) + " = " + use + " + x";
    v1::File& added = *request.mutable_program()->add_files();
    added.set_name(std::to_string(file));
    added.set_source(source + " }");
  }
  const auto locked = Ask(&Stub::Lock, request);
  ASSERT_EQ(locked.whole.references_size(), 3 * kFiles * kVariables);
  EXPECT_EQ(locked.whole.references(1).target().name().file(), 8);
}

TEST_F(CallsTest, EachBadInputGetsItsStatusAndTheServerLivesOn) {
  struct Case {
    std::string request;
    grpc::StatusCode code;
    v1::ErrorKind kind;
    std::string message;
  };
  const std::string lm = "spec: 'lm' program { files { name: 'a' source: 'var x = x' } } ";
  const std::string use = "locks { name { start: 8 end: 9 } ";
  const std::vector<Case> cases = {
      {"spec: 'cobol'", grpc::NOT_FOUND, v1::ERROR_KIND_UNKNOWN_SPEC, "no spec `cobol`"},
      {"spec: 'lm@0123456789'", grpc::FAILED_PRECONDITION, v1::ERROR_KIND_DIGEST_MISMATCH,
       "not 0123456789"},
      {"spec: 'lm'", grpc::INVALID_ARGUMENT, v1::ERROR_KIND_BAD_INPUT, "no file"},
      {"spec: 'lm' program { files { name: 'a' } }", grpc::INVALID_ARGUMENT,
       v1::ERROR_KIND_BAD_INPUT, "has none of"},
      {"spec: 'lm' program { files { source: '' } files { source: '' } }", grpc::INVALID_ARGUMENT,
       v1::ERROR_KIND_BAD_INPUT, "two files"},
      {"spec: 'lm' program { files { source: '' } apis { content: 'x' } }", grpc::INVALID_ARGUMENT,
       v1::ERROR_KIND_BAD_INPUT, "no class path"},
      {"spec: 'lm' program { files { source: 'var = 1' } }", grpc::INVALID_ARGUMENT,
       v1::ERROR_KIND_SYNTAX, "expected"},
      {"spec: 'lm' program { files { aterm: 'Program([' } }", grpc::INVALID_ARGUMENT,
       v1::ERROR_KIND_BAD_TERM, "expected"},
      {"spec: 'lm' program { files { term {} } }", grpc::INVALID_ARGUMENT, v1::ERROR_KIND_BAD_TERM,
       "at least one node"},
      {"spec: 'lm' program { files { aterm: 'Program([Banana()])' } }", grpc::INVALID_ARGUMENT,
       v1::ERROR_KIND_WRONG_SORT, "Banana"},
      {lm + use + "}", grpc::INVALID_ARGUMENT, v1::ERROR_KIND_BAD_LOCK, "has no target"},
      {lm + use + "target { name { start: 0 end: 3 } } }", grpc::INVALID_ARGUMENT,
       v1::ERROR_KIND_BAD_LOCK, "target"},
      {lm + use + "target { name { start: 4 end: 99 } } }", grpc::INVALID_ARGUMENT,
       v1::ERROR_KIND_BAD_LOCK, "which has 9"},
      {lm + use + "target { name { file: 1 } } }", grpc::INVALID_ARGUMENT, v1::ERROR_KIND_BAD_LOCK,
       "names file 1"},
      {lm + use + "target { symbol: 'no.Such' } }", grpc::INVALID_ARGUMENT, v1::ERROR_KIND_BAD_LOCK,
       "no.Such"},
  };
  for (const Case& bad : cases) {
    SCOPED_TRACE(bad.request);
    const auto reply = Ask(&Stub::Synthesize, FromText<v1::SynthesizeRequest>(bad.request));
    EXPECT_EQ(reply.status.error_code(), bad.code);
    EXPECT_EQ(reply.detail.kind(), bad.kind);
    EXPECT_THAT(reply.status.error_message(), HasSubstr(bad.message));
    ExpectServing();
  }
}

TEST_F(CallsTest, ASyntaxErrorHasItsPlace) {
  auto request = WithSource<v1::LockRequest>("lm", "var x = 1");
  *request.mutable_program()->add_files() = FromText<v1::File>("name: 'b' source: 'var y = }'");
  const auto reply = Ask(&Stub::Lock, request);
  EXPECT_EQ(reply.detail.kind(), v1::ERROR_KIND_SYNTAX);
  EXPECT_EQ(reply.detail.span().file(), 1);
  EXPECT_EQ(reply.detail.span().start(), 8);
}

TEST_F(CallsTest, ASpecThatRecursesForeverMeetsALimit) {
  options_.max_steps = 100'000;
  const auto reply = Ask(&Stub::Check, Forever());
  EXPECT_EQ(reply.status.error_code(), grpc::RESOURCE_EXHAUSTED);
  EXPECT_THAT(reply.status.error_message(), HasSubstr("--max-steps"));

  v1::CheckRequest modest = Forever();
  modest.mutable_limits()->set_max_steps(5000);
  EXPECT_EQ(Ask(&Stub::Check, modest).detail.limit(), "limits.max_steps");
  modest.mutable_limits()->set_max_steps(200'000);
  EXPECT_EQ(Ask(&Stub::Check, modest).detail.limit(), "--max-steps");
  ExpectServing();
}

TEST_F(CallsTest, TheDeepestNestingThatIsAllowedFitsTheStack) {
  options_.max_nesting = 100'000;
  const auto nested = [&](size_t depth) {
    return Ask(&Stub::Check,
               WithSource<v1::CheckRequest>(
                   "lm", "var x = " + std::string(depth, '(') + "1" + std::string(depth, ')')));
  };
  EXPECT_TRUE(nested(99'990).whole.well_typed());
  EXPECT_EQ(nested(100'010).detail.limit(), "--max-nesting");
}

TEST_F(CallsTest, CancellingAnEndlessStreamFreesItsWorker) {
  OpenCall stream(stub(), &Stub::Synthesize, Endless());
  v1::SynthesizeResponse part;
  for (size_t candidates = 0; candidates < 200; candidates += part.events_size()) {
    ASSERT_TRUE(stream.reader->Read(&part));
  }
  stream.context.TryCancel();
  EXPECT_EQ(ReadToEnd(stream).status.error_code(), grpc::CANCELLED);
  EXPECT_TRUE(BecomesIdle());
  ExpectServing();
}

TEST_F(CallsTest, CancellingStopsTheSolver) {
  options_.max_steps = 0;
  OpenCall call(stub(), &Stub::Check, Forever());
  ASSERT_TRUE(Eventually([&] { return server_->busy_workers() == 1; }));
  call.context.TryCancel();
  EXPECT_TRUE(BecomesIdle());
}

TEST_F(CallsTest, TheCallersDeadlineStopsTheSolver) {
  options_.max_steps = 0;
  ExpectServing();
  grpc::ClientContext context;
  context.set_deadline(std::chrono::system_clock::now() + std::chrono::milliseconds(100));
  EXPECT_EQ(stub().Check(&context, Forever())->Finish().error_code(), grpc::DEADLINE_EXCEEDED);
  EXPECT_TRUE(BecomesIdle());
}

TEST_F(CallsTest, AReaderThatStopsHoldsNoWorkerAndMayGoOn) {
  OpenCall stream(stub(), &Stub::Synthesize, Endless());
  ASSERT_TRUE(RestsWithOpenCall());
  ExpectServing();
  v1::SynthesizeResponse part;
  for (size_t bytes = 0; bytes < 500'000; bytes += part.ByteSizeLong()) {
    ASSERT_TRUE(stream.reader->Read(&part));
  }
}

TEST_F(CallsTest, TheTimeLimitEndsACallThatNobodyReads) {
  options_.max_seconds = 1;
  OpenCall stream(stub(), &Stub::Synthesize, Endless());
  ASSERT_TRUE(Eventually([&] { return server_->open_calls() == 1; }));
  EXPECT_TRUE(BecomesIdle());
  const grpc::Status status = ReadToEnd(stream).status;
  EXPECT_EQ(status.error_code(), grpc::DEADLINE_EXCEEDED);
  EXPECT_THAT(status.error_message(), HasSubstr("--max-seconds"));
}

TEST_F(CallsTest, EndlessStreamsDoNotStarveSmallRequests) {
  std::deque<OpenCall<v1::SynthesizeResponse>> streams;
  std::vector<std::jthread> readers;
  for (int count = 0; count < 4; ++count) {
    readers.emplace_back([&stream = streams.emplace_back(stub(), &Stub::Synthesize, Endless())] {
      for (v1::SynthesizeResponse part; stream.reader->Read(&part);) continue;
    });
  }
  for (int count = 0; count < 20; ++count) ExpectServing();
  EXPECT_GE(server_->open_calls(), 4);
  for (auto& stream : streams) stream.context.TryCancel();
}

TEST_F(CallsTest, AStoppingServerTellsOpenCallsToGoElsewhere) {
  options_.max_steps = 0;
  OpenCall call(stub(), &Stub::Check, Forever());
  ASSERT_TRUE(Eventually([&] { return server_->busy_workers() == 1; }));
  server_.reset();
  EXPECT_EQ(ReadToEnd(call).status.error_code(), grpc::UNAVAILABLE);
}

TEST_F(CallsTest, RunsInProcess) {
  server_ = Server::InProcess(options_);
  stub_ = v1::RefsynthService::NewStub(server_->InProcessChannel());
  ExpectServing();
  {
    OpenCall stream(stub(), &Stub::Synthesize, Endless());
    EXPECT_TRUE(RestsWithOpenCall());
  }
  EXPECT_TRUE(BecomesIdle());
  EXPECT_FALSE(std::filesystem::exists(folder_.path() + "/socket"));
}

}  // namespace
}  // namespace refsynth::service
