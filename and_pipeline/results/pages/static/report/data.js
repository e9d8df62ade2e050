// The data in the page.
export const report = JSON.parse(document.getElementById("content").textContent);
export const profileOf = new Map(report.profiles.map((profile) => [profile.profile_id, profile]));
export const redirectOf = new Map(report.redirects?.map((row) => [row.old_profile_id, row.profile_id]));
