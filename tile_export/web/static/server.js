// Requests to the server. A refusal becomes an Error with the server's message.

export const address = (path, settings) => `${path}?${new URLSearchParams(settings)}`;

async function request(url, options) {
  let response;
  try {
    response = await fetch(url, options);
  } catch (fault) {
    if (fault.name === "AbortError") throw fault;
    throw new Error("The server does not answer. Start it again with tile-export --serve.");
  }
  if (!response.ok) throw new Error((await response.text()).trim());
  return response;
}

/** Yields each message about a preview as it comes: its settings, progress, and the picture. */
export async function* preview(settings, signal) {
  const response = await request(address("/preview", settings), { signal });
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let begun = "";
  for (let read; !(read = await reader.read()).done; ) {
    const lines = read.value.split("\n");
    lines[0] = begun + lines[0];
    begun = lines.pop();
    for (const line of lines) {
      signal.throwIfAborted();
      yield JSON.parse(line);
    }
  }
}

export async function send(url, file) {
  return (await request(url, { method: "POST", body: file })).json();
}

/** Saves what an address gives, and returns the file's name. */
export async function download(url) {
  const response = await request(url);
  const link = document.createElement("a");
  link.download = decodeURIComponent(response.headers.get("Content-Disposition").split("''")[1]);
  link.href = URL.createObjectURL(await response.blob());
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  return link.download;
}
