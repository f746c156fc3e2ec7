/* The two pages, which the build puts together from this folder, Chart.js and three.js. */
#ifndef TOOLS_UNICYCLE_PAGES_PAGES_H
#define TOOLS_UNICYCLE_PAGES_PAGES_H

extern const char report_page[]; /* with an empty element for its data */
extern const char live_page[];

#endif
