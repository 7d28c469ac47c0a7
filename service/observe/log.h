#ifndef REFSYNTH_SERVICE_OBSERVE_LOG_H_
#define REFSYNTH_SERVICE_OBSERVE_LOG_H_

#include <string>
#include <string_view>

#include "service/observe/call_record.h"

namespace refsynth::service {

// One JSON object on standard error:
//   LogLine("listening").Text("address", address).Write();
class LogLine {
 public:
  explicit LogLine(std::string_view event);

  // Leaves out an empty value.
  LogLine& Text(std::string_view key, std::string_view value);
  LogLine& Number(std::string_view key, double value);
  void Write();

 private:
  void AppendKey(std::string_view key);

  std::string json_;
};

void LogCall(const CallRecord& record);

// Makes gRPC's and protobuf's own messages JSON lines too, for the whole process.
void CaptureLibraryLogs();

}  // namespace refsynth::service

#endif  // REFSYNTH_SERVICE_OBSERVE_LOG_H_
