// The switch for the source's item numbers. It is a cookie, since the server also writes them into messages.
document.getElementById("item-numbers").addEventListener("change", ({ target }) => {
  document.cookie = `rcdb_item_numbers=${Number(target.checked)}; path=/; max-age=31536000; samesite=lax`;
  document.documentElement.toggleAttribute("data-item-numbers", target.checked);
  if (document.dispatchEvent(new Event("item-numbers", { cancelable: true }))) location.reload();
});
