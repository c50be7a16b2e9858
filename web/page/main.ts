import { isCore } from "./core";
import { element } from "./dom";
import { startFault, takeWaveform } from "./fault";
import { working } from "./product";
import { openCore, startScreen } from "./screen";

const started = working(startScreen());
startFault();

/** A file that is dropped on Find a fault stays there. Elsewhere it goes to the half of the page that can read it. */
async function takeDropped(file: File, target: EventTarget | null): Promise<void> {
  const isOnFind = target instanceof Node && element("find").contains(target);
  if (isOnFind || !(await isCore(file))) return takeWaveform(file);
  await started;
  await openCore(file);
  scrollTo(0, 0);
}

document.ondragover = (event) => {
  if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
};
document.ondrop = (event) => {
  const file = event.dataTransfer?.files[0];
  if (!file) return;
  event.preventDefault();
  void working(takeDropped(file, event.target));
};
