// What our scripts know of Streamlit's markup, as selectors. markup.css has the rest.

export const APP = "[data-testid=stApp]";
export const PAGE_COLUMN = "[data-testid=stMainBlockContainer]";
export const PAGE_LINK = "[data-testid=stPageLink] a";
