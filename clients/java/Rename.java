import com.google.protobuf.ByteString;
import io.grpc.ManagedChannel;
import io.grpc.ManagedChannelBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import refsynth.v1.ProgramOuterClass.File;
import refsynth.v1.ProgramOuterClass.Program;
import refsynth.v1.RefsynthServiceGrpc;
import refsynth.v1.Service.Edit;
import refsynth.v1.Service.Outcome;
import refsynth.v1.Service.RenameRequest;
import refsynth.v1.Service.Renaming;

/**
 * Renames a declaration in one Java file, and prints the result: Rename SERVER FILE SYMBOL NEW. It
 * needs grpc-java, and the classes that protoc generates from the proto folder.
 */
public final class Rename {
  public static void main(String[] arguments) throws IOException {
    ByteString source = ByteString.copyFrom(Files.readAllBytes(Path.of(arguments[1])));
    File file = File.newBuilder().setName(arguments[1]).setSource(source).build();
    RenameRequest request =
        RenameRequest.newBuilder()
            .setSpec("java")
            .setProgram(Program.newBuilder().addFiles(file))
            .addRenamings(Renaming.newBuilder().setSymbol(arguments[2]).setNewName(arguments[3]))
            .build();

    // The edits count only once the stream has ended without an error.
    Outcome.Builder outcome = Outcome.newBuilder();
    ManagedChannel channel = ManagedChannelBuilder.forTarget(arguments[0]).usePlaintext().build();
    try {
      RefsynthServiceGrpc.newBlockingStub(channel).rename(request).forEachRemaining(
          part -> outcome.mergeFrom(part.getOutcome()));
    } finally {
      channel.shutdownNow();
    }
    if (outcome.getRefusalsCount() > 0) {
      System.err.println(outcome.getRefusals(0).getMessage());
      System.exit(1);
    }

    int copied = 0;
    for (Edit edit : outcome.getEditsList()) {
      source.substring(copied, edit.getSpan().getStart()).writeTo(System.out);
      edit.getReplacement().writeTo(System.out);
      copied = edit.getSpan().getEnd();
    }
    source.substring(copied).writeTo(System.out);
    System.out.flush();
  }
}
