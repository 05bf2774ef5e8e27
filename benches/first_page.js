// Prints the seconds from asking Chromium for a page until its scripts have run and it is drawn.
//
// usage: node first_page.js URL

import { chromium } from "playwright-core";

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
// The browser's own start must not count.
await page.waitForTimeout(2000);
await page.goto(process.argv[2]);
const drawn = () => new Promise((done) => requestAnimationFrame(() => setTimeout(() => done(performance.now()))));
const milliseconds = await page.evaluate(drawn);
await page.locator(".answer:visible, .treemap a").first().waitFor({ timeout: 1000 });
console.log(milliseconds / 1000);
await browser.close();
