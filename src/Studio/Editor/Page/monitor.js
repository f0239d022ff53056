// Which output is listened to, and which of its channels.

import { deviceChannels } from "./audio-output.js";
import { byId, setOptions } from "./dom.js";
import { chosenMix, emit, on, state } from "./state.js";

/** The most that an AudioBuffer is sure to hold. */
const MAX_BUFFER_CHANNELS = 32;

/** Each has the `channels` to take, counted from 0, and `deviceChannelCount` if they are not to be mixed to two. */
function routings({ channels: count, isFivePointOne }) {
  const all = Array.from({ length: count }, (_, channel) => channel);
  const pairs = all.filter(channel => channel % 2 === 0 && channel + 1 < count).map(channel => [channel, channel + 1]);
  const fitsDevice = count > 2 && count <= Math.min(deviceChannels(), MAX_BUFFER_CHANNELS);
  const some = channels => ({ id: channels.join(), label: `${channels.map(channel => channel + 1).join(" and ")} of ${count}`, channels });
  return [
    ...isFivePointOne ? [{ id: "downmix", label: "5.1 mixed to stereo", channels: all }] : [],
    ...pairs.map(some),
    ...all.map(channel => some([channel])),
    ...fitsDevice ? [{ id: "all", label: `all ${count}`, channels: all, deviceChannelCount: count }] : [],
  ];
}

export function chosenRouting() {
  const offered = routings(chosenMix());
  return offered.find(routing => routing.id === byId("channels").value) ?? offered[0];
}

let shownChannels;

function show() {
  const { channels } = chosenMix();
  const offered = routings(chosenMix());
  setOptions(byId("mix"), state.view.mixes, state.mix);
  setOptions(byId("channels"), offered, channels === shownChannels ? chosenRouting().id : offered[0].id);
  byId("channels-row").hidden = channels <= 2;
  shownChannels = channels;
}

byId("mix").addEventListener("change", event => {
  state.mix = event.target.value;
  emit("mix");
});
byId("channels").addEventListener("change", () => emit("routing"));
on("scene mix transport", show);
