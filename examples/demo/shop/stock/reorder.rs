pub struct Article {
    pub name: String,
    pub in_stock: u32,
    pub minimum: u32,
}

/// What to order so that no article is below its minimum.
pub fn shortages(articles: &[Article]) -> Vec<(&str, u32)> {
    let short = articles.iter().filter(|article| article.in_stock < article.minimum);
    short.map(|article| (&*article.name, article.minimum - article.in_stock)).collect()
}
