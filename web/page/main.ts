import { startFault } from "./fault";
import { startScreen } from "./screen";

void startScreen();
startFault();
