document.querySelector("p").textContent = await (await fetch("answer")).text();
