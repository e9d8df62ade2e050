// The data in the page.
export const report = JSON.parse(document.getElementById("content").textContent);
export const profileOf = new Map(report.profiles.map((profile) => [profile.profile_id, profile]));
