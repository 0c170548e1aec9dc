package io.github.cdiasync.it.harness.server;

import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.host.AsadminServlet;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** What GlassFish and Payara share: commands go through the {@link AsadminServlet}. */
abstract class AsadminServer extends ManagedServer {
  Path asadminWar(Class<?>... more) throws IOException {
    return Archive.emptyWar("asadmin").classes(AsadminServlet.class).classes(more).writeTo(work);
  }

  void createUsers() throws Exception {
    Path password =
        Files.writeString(work.resolve("password.txt"), "AS_ADMIN_USERPASSWORD=" + PASSWORD);
    for (String user : ROLES.keySet()) {
      bodyOf(
          asadmin(
              "create-file-user",
              "--passwordfile=" + password,
              "--groups=" + ROLES.get(user),
              user));
    }
  }

  @Override
  Optional<String> add(Path archive) throws Exception {
    String name = nameOf(archive.getFileName().toString());
    return complaint(asadmin("deploy", "--name=" + name, archive.toString()));
  }

  @Override
  void remove(String fileName) throws Exception {
    bodyOf(asadmin("undeploy", nameOf(fileName)));
  }

  @Override
  String command(String command) throws Exception {
    return bodyOf(asadmin(command.split(" +")));
  }

  private HttpResponse<String> asadmin(String... words) throws IOException, InterruptedException {
    return post("/asadmin/run", String.join("\n", words));
  }
}
