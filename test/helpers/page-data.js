/** What the HTML report hands to its script, read without a browser. */
function pageData(html) {
  const [data, ...tests] = [...html.matchAll(/<script type="application\/json"[^>]*>(.*?)<\/script>/g)].map(
    ([, json]) => JSON.parse(json),
  );
  const all = tests.flat();
  const nameOf = ({ file, titles }) => titles.join(' ') || data.files[file];
  return { ...data, tests: all, byName: Object.fromEntries(all.map((test) => [nameOf(test), test])) };
}

module.exports = { pageData };
