#include "service/observe/log.h"

#include <google/protobuf/stubs/logging.h>
#include <grpc/support/log.h>

#include <cstdio>

#include "absl/strings/ascii.h"
#include "absl/strings/str_format.h"
#include "absl/time/clock.h"
#include "absl/time/time.h"
#include "service/convert/text.h"

namespace refsynth::service {

LogLine::LogLine(std::string_view event) {
  Text("time", absl::FormatTime("%Y-%m-%dT%H:%M:%E3SZ", absl::Now(), absl::UTCTimeZone()));
  Text("event", event);
}

LogLine& LogLine::Text(std::string_view key, std::string_view value) {
  if (value.empty()) return *this;
  AppendKey(key);
  json_ += '"';
  for (const char c : ValidUtf8(value)) {
    if (absl::ascii_iscntrl(c)) {
      absl::StrAppendFormat(&json_, "\\u%04x", c);
      continue;
    }
    if (c == '"' || c == '\\') json_ += '\\';
    json_ += c;
  }
  json_ += '"';
  return *this;
}

LogLine& LogLine::Number(std::string_view key, double value) {
  AppendKey(key);
  absl::StrAppendFormat(&json_, "%.12g", value);
  return *this;
}

void LogLine::Write() {
  json_ += "}\n";
  // One call, so that lines of different threads do not mix. A lost line must not fail a call.
  static_cast<void>(std::fwrite(json_.data(), 1, json_.size(), stderr));
}

void LogLine::AppendKey(std::string_view key) {
  json_ += json_.empty() ? "{\"" : ",\"";
  json_ += key;
  json_ += "\":";
}

void LogCall(const CallRecord& record) {
  LogLine line("call");
  line.Text("request_id", record.request_id)
      .Text("rpc", RpcName(record.rpc))
      .Text("spec", record.spec)
      .Text("status", record.status)
      .Text("error", record.error)
      .Text("limit", record.limit)
      .Text("caller", record.caller)
      .Text("peer", record.peer)
      .Number("request_bytes", static_cast<double>(record.request_bytes))
      .Number("steps", static_cast<double>(record.steps))
      .Number("seconds", record.duration.count())
      .Number("work_seconds", record.work.count());
  if (record.queue_wait) line.Number("queue_seconds", record.queue_wait->count());
  if (record.first_candidate) {
    line.Number("first_candidate_seconds", record.first_candidate->count());
  }
  if (record.stop_delay) line.Number("stop_seconds", record.stop_delay->count());
  line.Write();
}

void CaptureLibraryLogs() {
  gpr_set_log_function(
      [](gpr_log_func_args* entry) { LogLine("grpc").Text("message", entry->message).Write(); });
  google::protobuf::SetLogHandler(
      [](google::protobuf::LogLevel level, const char*, int, const std::string& message) {
        // The rest is about malformed requests, and those have their own line.
        if (level == google::protobuf::LOGLEVEL_FATAL) {
          LogLine("protobuf").Text("message", message).Write();
        }
      });
}

}  // namespace refsynth::service
