#include "report/html/page.h"

#include <inttypes.h>

static const unsigned char style[] = {
#include "page/style.css.inc"
};

static const unsigned char body[] = {
#include "page/body.html.inc"
};

/* Each may use those before it while it loads. */
static const unsigned char script[] = {
// clang-format off
#include "page/dom.js.inc"
#include "page/tree.js.inc"
#include "page/state.js.inc"
#include "page/list.js.inc"
#include "page/details.js.inc"
#include "page/choices.js.inc"
#include "page/space.js.inc"
#include "page/scene.js.inc"
#include "page/camera.js.inc"
#include "page/framing.js.inc"
#include "page/section.js.inc"
#include "page/shaders.js.inc"
#include "page/renderer.js.inc"
#include "page/looks.js.inc"
#include "page/legend.js.inc"
#include "page/marks.js.inc"
#include "page/gestures.js.inc"
#include "page/viewer.js.inc"
#include "page/main.js.inc"
	// clang-format on
};

#define EMBEDDED(bytes) ((struct text){ (const char *)(bytes), sizeof(bytes) })

struct html_page *html_new(struct arena *arena)
{
	struct html_page *page = ARENA_NEW(arena, struct html_page);

	page->arena = page->files.arena = arena;
	return page;
}

void html_accompany_prompt(struct html_page *page, size_t index)
{
	page->asked = index + 1;
}

/* The policy forbids every request, and any script or style but the page's own. */
static void add_head(struct buffer *out, const char *nonce)
{
	buffer_format(out,
	              "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
	              "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
	              "script-src 'nonce-%s'; style-src 'nonce-%s'; base-uri 'none'; form-action 'none'; "
	              "require-trusted-types-for 'script'\">\n"
	              "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
	              "<title>IFC report</title>\n<style nonce=\"%s\">\n",
	              nonce, nonce, nonce);
	buffer_add(out, EMBEDDED(style));
	buffer_add_string(out, "</style>\n</head>\n");
}

struct text html_text(const struct html_page *page)
{
	struct buffer out = { .arena = page->arena };
	struct digest digest = digest_of_text(buffer_text(&page->files));
	/* A digest rather than a random number, so that the same inputs give the same bytes. */
	const char *nonce = arena_format(page->arena, "%016" PRIx64 "%016" PRIx64, digest.high, digest.low);

	add_head(&out, nonce);
	buffer_format(&out, "<body data-asked=\"%zu\">\n", page->asked);
	buffer_add(&out, EMBEDDED(body));
	/* quote_json() has seen to it that no string can end the element. */
	buffer_add_string(&out, "<script id=\"report\" type=\"application/json\">[\n");
	buffer_add(&out, buffer_text(&page->files));
	buffer_add_string(&out, "]</script>\n");
	buffer_format(&out, "<script nonce=\"%s\">\n\"use strict\";\n", nonce);
	buffer_add(&out, EMBEDDED(script));
	buffer_add_string(&out, "</script>\n</body>\n</html>\n");
	return buffer_text(&out);
}
