const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = () => {
  const command = workspace.getConfiguration("gramkit").get("command");
  client = new LanguageClient("gramkit", { command, args: ["lsp"] }, {
    documentSelector: [{ language: "gramkit" }],
    synchronize: { fileEvents: workspace.createFileSystemWatcher("**/*.{gk,csv,tsv}") },
  });
  return client.start();
};

exports.deactivate = () => client?.stop();
